% The automaton's run, in which state 0 rejects and symbol 0 stands for any value outside 1..S.
% MiniZinc 2.10's own version would rule those values out, even where `b` is false.
predicate fzn_regular_reif(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  var bool: b
) =
  let {
    int: n = length(xs);
    array[1..Q, 1..S] of int: given = array2d(1..Q, 1..S, array1d(d));
    array[0..Q, 0..S] of int: next = array2d(
      0..Q, 0..S, [if q = 0 \/ s = 0 then 0 else given[q, s] endif | q in 0..Q, s in 0..S]
    );
    array[1..n] of var 0..S: symbol = [if x in 1..S then x else 0 endif | x in xs];
    array[0..n] of var 0..Q: state;
  } in
    state[0] = q0 /\
    forall(i in 1..n)(state[i] = next[state[i - 1], symbol[i]]) /\
    (b <-> state[n] in F);
