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

if proof["claim"] == "optimal":
    room = A - S * (proof["f"] - proof["gap"])
    holds = S > 0 and room >= 0 and room ** 2 >= slope_squared
else:
    holds = S == 0 and A > 0 and A ** 2 > slope_squared
holds = holds and all(cut["weight"] >= 0 for cut in cuts)
print("the claim holds" if holds else "the claim does not hold")
sys.exit(0 if holds else 1)
