"""The kinds of certificate, by the name that a result stores."""

from impl.bounds.counting import Counting
from impl.bounds.exact_search import ExactSearch
from impl.bounds.price_tree import PriceTree
from impl.bounds.record import CertificateRecord
from impl.bounds.weights import Weights

CERTIFICATES: dict[str, type[CertificateRecord]] = {
    record.kind: record for record in (Weights, ExactSearch, Counting, PriceTree)
}
