"""The kinds of certificate, by the name that a result stores."""

from impl.checking.counting_bound.record import Counting
from impl.checking.dual_bound.record import Weights
from impl.checking.exact_search.record import ExactSearch
from impl.checking.price_tree.record import PriceTree
from impl.checking.record import CertificateRecord

CERTIFICATES: dict[str, type[CertificateRecord]] = {
    record.kind: record for record in (Weights, ExactSearch, Counting, PriceTree)
}
