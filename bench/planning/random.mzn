% Repeatable data: each value is a hash of the seed, a stream that stands for one quantity, and one or two indices.
int: seed;

% The operands of the square are below 2^31, so it fits in 64 bits.
function int: stir(int: state, int: key) =
    let { int: x = (state * 48271 + key * 16777619 + 1013904223) mod 2147483647 } in x * x mod 2147483647;

function int: draw(int: low, int: high, int: stream, int: i, int: j) = low + stir(stir(stir(seed, stream), i), j) mod (high - low + 1);
function int: draw(int: low, int: high, int: stream, int: i) = draw(low, high, stream, i, 0);

% The i-th random order of 1..n.
function array[int] of int: shuffled(int: n, int: stream, int: i) = sort_by([k | k in 1..n], [draw(0, 999999999, stream, i, k) | k in 1..n]);

% The distance between two random points of a square.
function int: apart(int: side, int: stream, int: a, int: b) =
    let { int: dx = draw(0, side, stream, a, 1) - draw(0, side, stream, b, 1); int: dy = draw(0, side, stream, a, 2) - draw(0, side, stream, b, 2) }
    in round(sqrt(dx * dx + dy * dy));
