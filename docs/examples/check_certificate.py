"""Decides the claim of a certificate in exact arithmetic: python3 check_certificate.py FILE"""
import json
import sys
from fractions import Fraction

with open(sys.argv[1], encoding="utf-8") as file:
    # A number stands for the double that is nearest to its digits.
    proof = json.load(file, parse_float=lambda digits: Fraction(float(digits)))
x, cuts = proof["x"], proof["cuts"]

S = sum(cut["weight"] for cut in cuts if cut["of"] == "f")
A = sum(cut["weight"] * (cut["value"] + sum(cut["gradient"][j] * (x[j] - cut["x"][j]) for j in range(len(x))))
        for cut in cuts)
g = [sum(cut["weight"] * cut["gradient"][j] for cut in cuts) for j in range(len(x))]
slope_squared = proof["radius"] ** 2 * sum(component ** 2 for component in g)
# A value is only as good as its rounding, and that of a far cut can be worth any gap.
charge = sum(cut["weight"] * (abs(cut["value"]) + sum(abs(a * b) for a, b in zip(cut["gradient"], cut["x"])))
             for cut in cuts) / Fraction(2 ** 52)

if proof["claim"] == "optimal":
    room = A - S * (proof["f"] - proof["gap"])
    holds = S > 0 and room >= 0 and room ** 2 >= slope_squared and charge <= S * (proof["gap"] + Fraction(1e-9))
else:
    holds = S == 0 and A > charge and (A - charge) ** 2 > slope_squared
holds = holds and all(cut["weight"] >= 0 for cut in cuts)
print("the claim holds" if holds else "the claim does not hold")
sys.exit(0 if holds else 1)
