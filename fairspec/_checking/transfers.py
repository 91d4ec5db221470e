"""Whether a stored list of who pays whom settles the payments. Any such list will do, if it is short."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from fairspec._shared.options import exact_number, listed
from fairspec._shared.text import counted, exact_text
from impl.errors import InputError


def transfers_fault(stored: object, machines: Sequence[str], money: Sequence[Fraction]) -> str | None:
    transfers, received = listed(stored, '"transfers"'), dict.fromkeys(machines, Fraction(0))
    for transfer in transfers:
        if not (isinstance(transfer, Mapping) and {"payer", "receiver", "amount"} <= transfer.keys()):
            raise InputError(
                'each of the "transfers" must be an object with "payer", "receiver" and "amount"'
            )
        payer, receiver = str(transfer["payer"]), str(transfer["receiver"])
        amount = exact_number(transfer["amount"], 'an "amount" in "transfers"')
        if strangers := [name for name in (payer, receiver) if name not in received]:
            return f"a transfer names {strangers[0]!r:.60}, who is not in the table"
        if amount <= 0 or payer == receiver:
            return f"{payer} paying {receiver} {exact_text(amount)} is no transfer"
        received[payer] -= amount
        received[receiver] += amount
    for name, due in zip(machines, money, strict=True):
        if received[name] != due:
            return f"the transfers bring {name} {exact_text(received[name])}, not {exact_text(due)}"
    if len(transfers) >= len(machines):
        return f"there are {counted(len(transfers), 'transfer')}, and {len(machines) - 1:,} would do"
    return None
