"""Random tiny calls of solvers' builtins, each beside the MiniZinc that a library turns into it."""

from functools import partial
from random import Random

FIRSTS = (-2, 0, 1, 3)


def listed(items):
    return f"[{','.join(map(str, items))}]"


def indexed(first, items):
    return f"array1d({first}..{first + len(items) - 1},{listed(items)})"


def matrix(rows):
    return f"[|{'|'.join(','.join(map(str, row)) for row in rows)}|]"


def cells(rows):
    return listed(cell for row in rows for cell in row)


class Draw(Random):
    """One case. A builtin's cases take each of FIRSTS as the start of their index sets, and each
    value of `flag`. `domains` has the variables so far, with None for a Boolean."""

    def __init__(self, name, case):
        super().__init__(f"{name} {case}")
        self.first = FIRSTS[case]
        self.other = FIRSTS[case - 1]
        self.flag = ("true", "false")[case % 2]
        self.domains = {}

    def variable(self, *domain):
        name = f"v{len(self.domains)}"
        self.domains[name] = domain or None
        return name

    def position(self, first, count):
        """It can also miss the positions, on either side."""
        return self.variable(first - 1, first + count)

    def numbers(self, count, lo, hi):
        return [self.randint(lo, hi) for _ in range(count)]

    def ints(self, count, lo, hi, constants=0):
        items = [self.variable(lo, hi) for _ in range(count - constants)]
        return self.sample(items + self.numbers(constants, lo, hi), count)

    def bools(self, count, constants=0):
        items = [self.variable() for _ in range(count - constants)]
        return self.sample(items + self.choices(("true", "false"), k=constants), count)

    def array(self, kind, count):
        """An array of the kind that a builtin's name has, and a variable for one of its items."""
        constants = count - 2 if kind.startswith("var") else count
        if kind.endswith("bool"):
            return self.bools(count, constants), self.variable()
        return self.ints(count, -1, 1, constants), self.variable(-1, 2)


def tour(name, arguments, d):
    count = 4 if d.flag == "true" else 3
    xs = [d.position(d.first, count) for _ in range(count)]
    call = arguments.format(xs=listed(xs), first=d.first)
    return call, f"{name}({indexed(d.first, xs)})"


def inverse(d):
    xs = [d.position(d.other, 2) for _ in range(2)]
    ys = [d.position(d.first, 2) for _ in range(2)]
    call = f"{listed(xs)},{d.other},{listed(ys)},{d.first}"
    return call, f"inverse({indexed(d.first, xs)},{indexed(d.other, ys)})"


def element(kind, place, d):
    items, result = d.array(kind, 4)
    index = d.position(d.first, 4)
    where = place.format(first=d.first, last=d.first + 3)
    call = f"{index},{where},{listed(items)},{result}"
    inside = f"{index} in {d.first}..{d.first + 3}"
    return call, f"{inside} /\\ element({index},{indexed(d.first, items)},{result})"


def element_2d(kind, d):
    height, width = (2, 3) if d.flag == "true" else (3, 2)
    items, result = d.array(kind, 6)
    i, j = d.position(d.first, height), d.position(d.other, width)
    call = f"{i},{d.first},{j},{d.other},{listed(items)},{height},{width},{result}"
    rows, columns = f"{d.first}..{d.first + height - 1}", f"{d.other}..{d.other + width - 1}"
    array = f"array2d({rows},{columns},{listed(items)})"
    return call, f"{i} in {rows} /\\ {j} in {columns} /\\ {array}[{i},{j}] = {result}"


def if_then_else(kind, d):
    values, result = d.array(kind, 3)
    conditions = [*d.bools(2), "true" if d.flag == "true" else d.variable()]
    call = f"{listed(conditions)},{listed(values)},{result}"
    arrays = f"{indexed(d.first, conditions)},{indexed(d.first, values)}"
    return call, f"fzn_if_then_else_{kind}({arrays},{result})"


def extreme(name, d):
    xs, result = d.ints(3, -1, 2, 1), d.variable(-2, 3)
    return f"{result},{listed(xs)}", f"{name}({result},{indexed(d.first, xs)})"


def lex(name, d):
    xs, ys = d.ints(d.randint(2, 3), 0, 2, 1), d.ints(d.randint(2, 3), 0, 2)
    return f"{listed(xs)},{listed(ys)}", f"{name}({indexed(d.first, xs)},{indexed(d.other, ys)})"


def lex_by_flag(d):
    name = "lex_less" if d.flag == "true" else "lex_lesseq"
    xs, ys = (d.bools(2) if d.first > 0 else d.ints(2, 0, 2) for _ in range(2))
    call = f"{listed(xs)},{listed(ys)},{d.flag}"
    return call, f"{name}({indexed(d.first, xs)},{indexed(d.other, ys)})"


def lex2(d):
    name = "strict_lex2" if d.flag == "true" else "lex2"
    side, top = (3, 1) if d.first > 0 else (2, 2)
    rows = [d.ints(side, 0, top) for _ in range(side)]
    return f"{cells(rows)},{d.flag}", f"{name}({matrix(rows)})"


def precede_chain(d):
    chain, xs = d.sample(range(-1, 3), 3), d.ints(4, -1, 2)
    call = f"{listed(chain)},{listed(xs)}"
    return call, f"value_precede_chain({indexed(d.first, chain)},{indexed(d.other, xs)})"


def cardinality(d):
    name = "global_cardinality" + "_closed" * (d.flag == "true")
    arguments = f"{listed(d.ints(3, -1, 1))},{d.sample(range(-1, 2), 2)},{listed(d.ints(2, 0, 3))}"
    return f"{arguments},{d.flag}", f"{name}({arguments})"


def cardinality_bounds(d):
    name = "global_cardinality_low_up" + "_closed" * (d.flag == "true")
    bounds = f"{d.numbers(2, 0, 1)},{d.numbers(2, 2, 3)}"
    arguments = f"{listed(d.ints(4, -1, 1))},{d.sample(range(-1, 2), 2)},{bounds}"
    return f"{arguments},{d.flag}", f"{name}({arguments})"


def distribute(d):
    arguments = ",".join(map(listed, (d.ints(2, 0, 3), d.ints(2, -1, 1, 1), d.ints(3, -1, 1))))
    return arguments, f"distribute({arguments})"


def member(kind, d):
    items, value = d.array(kind, 3)
    return f"{listed(items)},{value}", f"member({indexed(d.first, items)},{value})"


def table(d):
    if d.flag == "true":
        xs, rows = d.bools(3), [d.numbers(3, 0, 1) for _ in range(3)]
        stated = [[("false", "true")[cell] for cell in row] for row in rows]
    else:
        xs, rows = d.ints(3, -1, 1), [d.numbers(3, -1, 1) for _ in range(4)]
        stated = rows
    return f"{listed(xs)},{cells(rows)}", f"table({listed(xs)},{matrix(stated)})"


def knapsack(d):
    arrays = d.numbers(2, 1, 3), d.numbers(2, 0, 2), d.ints(2, -1, 2)
    totals = f"{d.variable(-1, 5)},{d.variable(-1, 4)}"
    call = f"{','.join(map(listed, arrays))},{totals}"
    return call, f"knapsack({','.join(indexed(d.first, array) for array in arrays)},{totals})"


def capacities(d):
    """Only bins that count from 1 can be told from the call."""
    sizes, weights = d.sample(range(2, 6), 3), d.numbers(3, 1, 3)
    bins = [d.position(1, 3) for _ in range(3)]
    call = f"{sizes},{listed(bins)},{weights}"
    return call, f"bin_packing_capa({sizes},{indexed(d.first, bins)},{indexed(d.first, weights)})"


def network(with_cost, d):
    """Only nodes that count from 1 can be told from the call."""
    arcs, amounts = [d.sample((1, 2, 3), 2) for _ in range(3)], d.numbers(3, -1, 1)
    balances = [
        sum(
            n * ((tail == node) - (head == node))
            for (tail, head), n in zip(arcs, amounts, strict=True)
        )
        for node in (1, 2, 3)
    ]
    flows = listed(d.ints(3, -1, 2))
    rest = f"{d.numbers(3, -1, 2)},{flows},{d.variable(-6, 6)}" if with_cost else flows
    name = "network_flow" + "_cost" * with_cost
    return f"{cells(arcs)},{balances},{rest}", f"{name}({matrix(arcs)},{balances},{rest})"


def keysort(d):
    """MiniZinc has no such global, so this is the definition in Choco's manual."""
    count, width = (3, 1) if d.first > 0 else (2, 2)
    keys = width - (d.flag == "true")
    # The second column falls, so it changes the order only if it is a key.
    before = [[d.variable(0, 1), 1 - row][:width] for row in range(count)]
    after = [d.ints(width, 0, 1) for _ in range(count)]
    origins = [d.variable(1, 3) for _ in range(count)]
    call = f"{cells(before)},{listed(origins)},{cells(after)},{keys}"
    return call, (
        f"let {{ array[int,int] of var int: x = {matrix(before)}; "
        f"array[int,int] of var int: y = {matrix(after)}; "
        f"array[int] of var int: p = {listed(origins)} }} in all_different(p) /\\ "
        f"forall(i in 1..{count}, k in 1..{width})(y[i,k] = x[p[i],k]) /\\ "
        f"forall(i, j in 1..{count} where i < j)"
        f"(lex_less([y[i,k] | k in 1..{keys}] ++ [p[i]], [y[j,k] | k in 1..{keys}] ++ [p[j]]))"
    )


def boxes(d):
    axes = 2 if d.flag == "true" else 3
    origins = [d.ints(axes, 0, 1, 1) for _ in range(2)]
    sizes = [[*d.ints(1, 0, 2), *d.numbers(axes - 1, 1, 2)] for _ in range(2)]
    call = f"{cells(origins)},{cells(sizes)},{axes}"
    return call, f"diffn_nonstrict_k({matrix(origins)},{matrix(sizes)})"


def assume(d):
    """Huub defines it so. MiniZinc's `assume` is experimental."""
    items = listed(d.bools(3))
    return items, f"forall({items})"


def machines(d):
    """MiniZinc 2.6 lacks `cumulatives`, so this is its definition, time point by time point."""
    starts, durations = [*d.ints(2, 0, 2), 1], [*d.ints(1, 0, 2), *d.numbers(2, 1, 3)]
    demands, places = [2, *d.ints(1, -1, 2), -1], [d.position(0, 2), d.variable(0, 1), 1]
    bounds = d.sample((-1, 0, 1, 2), 2)
    s, p, r, m = map(listed, (starts, durations, demands, places))
    runs = f"{m}[i] = k /\\ {s}[i] <= t /\\ t < {s}[i] + {p}[i]"
    op = "<=" if d.flag == "true" else ">="
    return f"{s},{p},{r},{m},{bounds},{d.flag}", (
        f"{places[0]} in 0..1 /\\ forall(k in 0..1, t in 0..5)(exists(i in 1..3)({runs}) -> "
        f"sum(i in 1..3)({r}[i] * bool2int({runs})) {op} {bounds}[k + 1])"
    )


KINDS = ("int", "bool", "var_int", "var_bool")
# By a builtin's name, a function that draws its arguments and the same constraint in MiniZinc.
DRAWN = {
    **{f"fzn_{x}": partial(tour, x, "{first},{xs}") for x in ("circuit", "subcircuit")},
    **{f"huub_{x}": partial(tour, x, "{xs},{first}") for x in ("circuit", "subcircuit")},
    **{f"huub_{x}_int": partial(lex, x) for x in ("lex_less", "lex_lesseq")},
    **{f"fzn_{x}_int": partial(extreme, x) for x in ("maximum", "minimum")},
    **{f"fzn_if_then_else_{x}": partial(if_then_else, x) for x in KINDS},
    **{f"ortools_array_{x}_element": partial(element, x, "{first}..{last}") for x in KINDS},
    **{f"choco_array_{x}_element_nonshifted": partial(element, x, "{first}") for x in KINDS},
    **{f"choco_array_{x}_element2d_nonshifted": partial(element_2d, x) for x in KINDS},
    "choco_fzn_global_cardinality": cardinality,
    "choco_fzn_global_cardinality_low_up": cardinality_bounds,
    "choco_fzn_lex2": lex2,
    "choco_fzn_lex_less": lex_by_flag,
    "choco_fzn_network_flow": partial(network, False),
    "choco_fzn_network_flow_cost": partial(network, True),
    "choco_fzn_table": table,
    "choco_member_int": partial(member, "int"),
    "choco_member_int_var": partial(member, "var_int"),
    "choco_stable_keysort": keysort,
    "fzn_bin_packing_capa": capacities,
    "fzn_distribute": distribute,
    "fzn_inverse": inverse,
    "fzn_knapsack": knapsack,
    "gecode_cumulatives": machines,
    "huub_assume": assume,
    "huub_diffn_nonstrict_k_int": boxes,
    "ortools_precede_chain_int": precede_chain,
}


def cases(name):
    """Each is a call, the same in MiniZinc, and the domains."""
    for case in range(len(FIRSTS)):
        draw = Draw(name, case)
        arguments, same = DRAWN[name](draw)
        yield f"{name}({arguments})", same, draw.domains
