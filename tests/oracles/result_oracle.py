"""What is false in a saved result, by brute force from docs/formats.md. It imports nothing of the product."""

from collections import Counter
from fractions import Fraction
from math import inf

from tests.oracles import oracle
from tests.oracles.team_oracle import Question

KEYS = """format machines jobs left_out goods fairness alpha terms method assignment loads scheme payments
    shares needs_money rate currency transfers rounded objective makespan bound certificate status guarantee
    repair audited notes"""
TERM_COLUMNS = {"portion": "portions", "busy": "busy", "min_jobs": "min_jobs", "max_jobs": "max_jobs"}
UNSET = {"portions": 1, "busy": 0, "min_jobs": 0, "max_jobs": inf, "copies": 1, "pinned": None}


def numbers(texts):
    return [Fraction(str(text)) for text in texts]


def question_of(table, document):
    """On the table with its copies, since a result pins each copy by itself."""
    terms = {}
    for name, term in document.get("terms", {}).items():
        if term == {}:
            continue
        entries = term if isinstance(term, list) else [term] * len(table[0] if name == "copies" else table)
        terms[name] = [UNSET[name] if each in (None, "") else Fraction(str(each)) for each in entries]
    copies = terms.pop("copies", [1] * len(table[0]))
    copied = [
        [cost for cost, count in zip(row, copies, strict=True) for _ in range(int(count))] for row in table
    ]
    if len(terms.get("pinned", ())) == len(copies):
        terms["pinned"] = [
            pin for pin, count in zip(terms["pinned"], copies, strict=True) for _ in range(int(count))
        ]
    alpha, money = Fraction(str(document.get("alpha", 1))), document.get("scheme") != "none"
    return Question(
        copied, document.get("fairness", "none"), alpha, document.get("goods", False), money, terms
    )


def shares(question, paid):
    sign, whole = -1 if question.goods else 1, sum(question.portions)
    rows = zip(question.cost, question.portions, strict=True)
    return [sign * (sum(row) - sum(paid)) * portion / whole for row, portion in rows]


def factor(mechanism, m, alpha):
    if mechanism == "auction":
        return Fraction(21, 20) / (1 - alpha)
    if mechanism == "falling-reserves":
        return 1 + sum(m > most for most in (1, 5, 15, 59, 143))
    cyclic = sum(alpha**k for k in range(m))
    return {"anti-diagonal": 1.5, "normalized": 1, "envy-free-rounds": 2 * m.bit_length()}.get(
        mechanism, cyclic
    )


def least_finish(question, known={}):  # noqa: B006
    if (key := repr(question)) not in known:
        known[key] = None if (schedule := question.best()) is None else question.finishes(schedule)[0]
    return known[key]


def settles(transfers, names, money):
    received = Counter()
    for each in transfers:
        received[each["payer"]] -= Fraction(str(each["amount"]))
        received[each["receiver"]] += Fraction(str(each["amount"]))
    return set(received) <= set(names) and [received[name] for name in names] == money


def are_cents_of(cents, money):
    near = all(100 * new % 1 == 0 and 100 * abs(new - old) < 1 for new, old in zip(cents, money, strict=True))
    return near and sum(cents) == round(sum(money), 2)


def without_nulls(document):
    return {k: without_nulls(v) if isinstance(v, dict) else v for k, v in document.items() if v is not None}


def falsehoods(table, names, document):
    """The keys that are false. `names` are the machines'."""
    document = without_nulls(document)
    question, schedule = question_of(table, document), document["assignment"]
    paid = numbers(document["payments"]) if "payments" in document else None
    money = paid and [Fraction(str(document.get("rate", 1))) * payment for payment in paid]
    sign, zeros, objective = -1 if question.goods else 1, [0] * len(table), question.objective(schedule)

    def is_bound(bound):
        return least_finish(question) is None or sign * Fraction(str(bound)) <= least_finish(question)

    def is_scheme(scheme):
        is_least = any(paid) != question.is_fair(schedule, zeros)
        return {
            "balanced": sum(paid) == 0,
            "needed": sum(paid) == 0 and is_least,
            "none": not any(paid),
            "subsidy": min(paid) == 0 and is_least,
        }.get(scheme, True)

    def is_rounded(said):
        cents, rate = numbers(said["payments"]), Fraction(str(document.get("rate", 1)))
        return (
            are_cents_of(cents, money)
            and said["fair"] == question.is_fair(schedule, [each / rate for each in cents])
            and said["fair"] == (Fraction(str(said["shortfall"])) == 0)
            and ("transfers" not in said or settles(said["transfers"], names, cents))
        )

    def is_repair(said):
        if "factor" not in said:
            return True
        owner = dict(enumerate(range(len(table))))
        for step in said.get("steps", ()):
            owner.update(step["moves"])
        stated = factor(said.get("mechanism", document.get("method")), len(table), question.alpha)
        return (
            Fraction(str(said["factor"])) == stated
            and sign * objective <= sign * Fraction(stated) * question.objective(said["start"])
            and ("steps" not in said or [owner[bundle] for bundle in said["start"]] == schedule)
        )

    is_true = {
        "machines": lambda said: said == names,
        "jobs": lambda said: len(said) == len(schedule),
        "assignment": lambda said: (
            question.keeps_to_terms(said)
            and all(question.copied[i][job] != inf for job, i in enumerate(said))
        ),
        "fairness": lambda _: question.is_fair(schedule, paid) if paid else question.can_be_fair(schedule),
        "loads": lambda said: numbers(said) == oracle.loads(question.copied, schedule),
        "objective": lambda said: Fraction(str(said)) == objective,
        "makespan": lambda said: Fraction(str(said)) == objective,
        "shares": lambda said: numbers(said) == shares(question, paid),
        "needs_money": lambda said: said is not question.is_fair(schedule, zeros),
        "scheme": is_scheme,
        "transfers": lambda said: settles(said, names, money),
        "rounded": is_rounded,
        "bound": is_bound,
        "status": lambda said: said != "optimal" or is_bound(objective),
        "repair": is_repair,
    }
    return [
        key
        for key, said in document.items()
        if key not in KEYS.split() or (key in is_true and not is_true[key](said))
    ]


def number_in(cell):
    for word, sign in (("pays ", "-"), ("receives ", ""), (" ÷ ", "/")):
        cell = cell.replace(word, sign)
    return Fraction(cell)


def filled(row):
    """By the title without its unit."""
    return {title.split(" (")[0].replace("item", "task"): cell for title, cell in row.items() if cell}


def copies_in(rows, job):
    """A row for each copy of the job. One that has its number stands in that place."""
    own = [row for row in rows if row.get("task", "").split(" (")[0] == job]
    held = [row for row in own if row["task"] == job for _ in range(int(row.get("times", 1)))]
    for row in sorted((row for row in own if row["task"] != job), key=lambda row: row["task"]):
        held.insert(int(row["task"][-2]) - 1, row)
    return held


def rows_as_document(names, jobs, rows):
    """The problem, the schedule and the payments in our own CSV. `jobs` are the table's."""
    goods, rows, first = "total_value" in rows[0], list(map(filled, rows)), {name: {} for name in names}
    for row in reversed(rows):
        first.get(row.get("person"), {}).update(row)
    held = [row for job in jobs for row in copies_in(rows, job)]
    pins = {row["task"]: names.index(row["pinned_to"]) for row in rows if "pinned_to" in row}
    terms = {
        name: [first[each].get(title) and number_in(first[each][title]) for each in names]
        for title, name in TERM_COLUMNS.items()
    }
    terms["pinned"] = [pins.get(row["task"], pins.get(row["task"].split(" (")[0])) for row in held]
    terms["copies"] = [len(copies_in(rows, job)) for job in jobs]
    rate = next((number_in(row["exact_rate"]) for row in rows if "exact_rate" in row), 1)

    def payment(row):
        handed = Fraction(row.get("receives", 0)) - Fraction(row.get("pays", 0))
        return number_in(row["exact_payment"]) if "exact_payment" in row else handed / rate

    return {
        "assignment": [names.index(row["person"]) for row in held],
        "payments": [payment(first[name]) for name in names],
        "goods": goods,
        "rate": rate,
        "terms": terms,
    }


def false_cells(table, names, jobs, rows):
    document = rows_as_document(names, jobs, rows)
    question, paid = question_of(table, document), numbers(document["payments"])
    loads, rate = oracle.loads(question.copied, document["assignment"]), Fraction(document["rate"])
    found = falsehoods(table, names, document)
    for name, payment in zip(names, paid, strict=True):
        own = [row for row in map(filled, rows) if row.get("person") == name]
        handed = sum(Fraction(row.get("receives", 0)) - Fraction(row.get("pays", 0)) for row in own)
        found += ["pays"] * (100 * abs(handed - rate * payment) >= 1)
    for cells in (row for row in map(filled, rows) if "person" in row):
        i, job = names.index(cells["person"]), cells.get("task", "").split(" (")[0]
        times = int(cells.get("times", 1))
        cost = times * table[i][jobs.index(job)] if job and times else 0
        exact = {"cost": cost, "value": cost, "load": loads[i], "total_value": loads[i], "exact_rate": rate}
        exact |= {"fair share": shares(question, paid)[i], "exact_payment": paid[i], "times": times}
        exact |= {title: question.terms[name][i] for title, name in TERM_COLUMNS.items()}
        for title in cells.keys() - {
            "person",
            "task",
            "pinned_to",
            "copy_of",
            "distinct",
            "pays",
            "receives",
        }:
            allowed = Fraction(1, 200) if title == "fair share" else abs(exact.get(title, 0)) / 10**7
            if title not in exact or abs(number_in(cells[title]) - exact[title]) > allowed:
                found.append(title)
        if cells.get("copy_of", job) != job:
            found.append("copy_of")
    return found
