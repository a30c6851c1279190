"""Decides the claim of a certificate in exact arithmetic: python3 check_certificate.py FILE"""
import json
import sys
from collections import Counter
from fractions import Fraction
from operator import itemgetter
from typing import Any

with open(sys.argv[1], encoding="utf-8") as file:
    # A number stands for the double that is nearest to its digits.
    proof = json.load(file, parse_float=lambda digits: Fraction(float(digits)))
x, cuts = proof["x"], proof["cuts"]

terms: list[list[Any]] = [[] for _ in range(0, proof.get("terms", 1), proof.get("group", 1))]
for cut in cuts:
    if cut["of"] == "f":
        terms[cut.get("term", 0)].append(cut)
S = sum(cut["weight"] for cut in terms[0])
for term in terms[1:]:
    max(term, key=itemgetter("weight"))["weight"] += S - sum(cut["weight"] for cut in term)

A, charge, g = 0, 0, Counter[int]()
for cut in cuts:
    y = proof["points"][cut["point"]] if "point" in cut else cut.get("x", Counter())  # or else 0
    entries = list(zip(cut.get("indices", range(len(x))), cut["gradient"]))
    A += cut["weight"] * (cut["value"] + sum(a * (x[j] - y[j]) for j, a in entries))
    # A value is only as good as its rounding, and that of a far cut can be worth any gap.
    charge += cut["weight"] * (abs(cut["value"]) + sum(abs(a * y[j]) for j, a in entries)) / Fraction(2 ** 52)
    for j, a in entries:
        g[j] += cut["weight"] * a
slope_squared = proof["radius"] ** 2 * sum(component ** 2 for component in g.values())

if proof["claim"] == "optimal":
    room = A - S * (proof["f"] - proof["gap"])
    holds = S > 0 and room >= 0 and room ** 2 >= slope_squared and charge <= S * (proof["gap"] + Fraction(1e-9))
else:
    holds = S == 0 and A > charge and (A - charge) ** 2 > slope_squared
holds = holds and all(cut["weight"] >= 0 for cut in cuts)
print("the claim holds" if holds else "the claim does not hold")
sys.exit(0 if holds else 1)
