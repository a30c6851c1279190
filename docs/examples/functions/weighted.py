"""The sum of i |x_i - 1|. For each line with a point, print f and a subgradient."""
import sys

for line in sys.stdin:
    x = [float(word) for word in line.split()]
    f = sum(i * abs(t - 1) for i, t in enumerate(x, 1))
    g = [i * ((t > 1) - (t < 1)) for i, t in enumerate(x, 1)]
    print(f, *g, flush=True)
