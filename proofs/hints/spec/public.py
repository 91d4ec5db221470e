"""EF1 and EFX are evaluated on their graphs, which agree with the definitions for any payments."""

from impl.spec import public
from proofs.trusted.verifier.notes import Notes
from proofs.trusted.words.labels import AGREES


def _by_its_graph(arcs: str) -> Notes:
    return Notes(
        hints={"the result equals its definition": lambda proof, s: proof[f"{arcs}: {AGREES}"].at(s.payments)}
    )


NOTES = {public.is_ef1: _by_its_graph("ef1_arcs"), public.is_efx: _by_its_graph("efx_arcs")}
