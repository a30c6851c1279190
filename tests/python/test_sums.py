import dataclasses
import json
import pickle

import numpy as np
import pytest
from conftest import distance
from scipy import sparse
from scipy.optimize import LinearConstraint, NonlinearConstraint, linprog

import ravine


class Covering:
    """The dual of covering 30 items by 200 sets, which notes the sets that each call takes."""

    def __init__(self, seed=1):
        random = np.random.default_rng(seed)
        self.A = sparse.csr_matrix((random.random((200, 30)) < 0.15) | np.eye(200, 30, dtype=bool), dtype=float)
        self.cost = random.integers(1, 100, 200).astype(float)
        self.allowed = np.ones(200, dtype=bool)
        self.taken = []

    def __call__(self, u):
        reduced = self.cost - self.A @ u
        self.taken.append(z := 1.0 * ((reduced < 0) & self.allowed))
        return np.r_[z * reduced, u.sum()], sparse.vstack([-sparse.diags(z) @ self.A, np.ones((1, 30))])

    def solve(self, **keywords):
        return ravine.maximize(self, np.zeros(30), **self.arguments, **keywords)

    def least(self):
        return linprog(self.cost, -self.A.T, -np.ones(30), bounds=[(0, 1.0 * a) for a in self.allowed]).fun

    def primal(self, r):
        z = np.zeros(201)
        calls, terms, weights = (r.weights[key] for key in ("call", "term", "weight"))
        np.add.at(z, terms, weights * np.c_[self.taken, np.zeros(len(self.taken))][calls, terms])
        return z[:200]

    arguments = dict(jac=True, terms=True, concave=True, bounds=[(0, None)] * 30)


@pytest.mark.parametrize("method", [None, "bundle"])
def test_a_dual_gives_its_bound_and_the_primal_solution(method):
    dual = Covering()
    r = dual.solve(method=method, rtol=1e-9)
    assert (r.status, r.details["method"], r.details["terms"]) == ("certified", method or "multicut", 201)
    assert r.fun == pytest.approx(dual.least(), abs=2e-6) and r.nfev == len(dual.taken)
    z = dual.primal(r)
    assert dual.cost @ z == pytest.approx(r.fun, abs=1e-5) and (dual.A.T @ z > 1 - 1e-9).all()
    assert r.aggregate_slope == pytest.approx(1 - dual.A.T @ z, abs=1e-9)
    assert r.bound_multipliers == pytest.approx(r.aggregate_slope, abs=1e-9) and r.multipliers == []
    assert r.certificate["format"] == (1 if method else 2)
    assert ravine.verify(json.loads(json.dumps(r.certificate)), dual, **dual.arguments)


@pytest.mark.parametrize("method", ["multicut", "bundle"])
def test_after_a_branching_the_allowed_cuts_are_kept(method):
    dual = Covering()
    first = pickle.loads(pickle.dumps(dual.solve(method=method)))
    banned = 30 + int(np.argmax(dual.primal(first)[30:]))
    dual.allowed[banned] = False
    r = dual.solve(method=method, warm=first, keep=lambda call, term: term != banned or not dual.taken[call][term])
    assert r.check == "proved" and r.fun == pytest.approx(dual.least(), abs=2e-6) and r.fun > first.fun
    assert first.nfev + r.nfev == len(dual.taken) and "contradict" not in r.message
    assert dual.primal(r)[banned] == 0 and dual.cost @ dual.primal(r) == pytest.approx(r.fun, abs=1e-5)
    assert ravine.verify(r.certificate, dual, **dual.arguments)
    careless = dual.solve(method=method, warm=first)
    assert careless.fun == pytest.approx(r.fun, abs=2e-6) and "contradicts the kept cut" in careless.message


def test_other_methods_see_the_sum_and_a_cutoff_ends_any():
    dual = Covering()
    assert dual.solve(method="r-alpha").fun == pytest.approx(dual.least(), abs=2e-6)
    r = dual.solve(cutoff=dual.least() / 2)
    assert (r.status, r.success) == ("cutoff", False) and r.fun >= dual.least() / 2 and r.weights["call"].size


def test_multipliers_have_the_users_order_and_shapes():
    slope = np.array([[-2.0, 3], [4, -1]])
    constraints = [NonlinearConstraint(lambda x: [x[0, 0], x[1, 1] ** 2], -np.inf, [np.inf, 4],
                                       jac=lambda x: [[1, 0, 0, 0], [0, 0, 0, 2 * x[1, 1]]]),
                   {"type": "ineq", "fun": lambda x: x[1, 0] - 1, "jac": lambda x: [0, 0, 1, 0]},
                   LinearConstraint([[0, 3, 0, 0], [1, 1, 0, 0]], [6, -np.inf], [6, 100])]
    for method in "bundle", "multicut", "r-alpha":
        r = ravine.minimize(lambda x: ((slope * x).sum(), slope), np.zeros((2, 2)), jac=True, method=method, eps=1e-9,
                            convex=True, bounds=[(None, 1)] + [(None, None)] * 3, constraints=constraints)
        assert np.concatenate(r.multipliers) == pytest.approx([0, 0.25, -4, -1, 0], abs=1e-3)
        assert [m.size for m in r.multipliers] == [2, 1, 2]
        assert r.bound_multipliers == pytest.approx(np.array([[2, 0], [0, 0]]), abs=1e-3)


def test_benders_method_with_an_lp_solver_inside():
    def plan(x):  # two plants must make 5 in all, at the costs 1 and 3
        sub = linprog([1, 3], np.eye(2), x, [[1, 1]], [5])
        if sub.status == 2:
            raise ravine.Infeasible(5 - x.sum(), [-1, -1])
        return [sub.fun, x @ [4, 1]], [sub.ineqlin.marginals, [4, 1]]

    arguments = dict(jac=True, terms=True, convex=True, bounds=[(0, None), (0, 3)])
    for method in "multicut", "bundle":
        r = ravine.minimize(plan, [0, 0], method=method, **arguments)
        assert r.check == "proved" and r.fun == pytest.approx(22, abs=2e-6)
        assert ravine.verify(r.certificate, plan, **arguments)
    with pytest.raises(ravine.Infeasible):
        ravine.Problem(plan, [0, 0], **arguments)([1, 1])


def test_a_spec_or_a_problem_is_maximised():
    hill = 'formula:f="3 - abs(x1 - 2) - x2^2"'
    for fun in hill, ravine.function(hill):
        r = ravine.maximize(fun)
        assert r.check == "proved" and r.fun == pytest.approx(3, abs=1e-6) and ravine.verify(r.certificate, fun)
    seen = []
    ravine.maximize(lambda x: 7 - x @ x, [1.0], callback=lambda intermediate_result: seen.append(intermediate_result.fun))
    assert max(seen) == pytest.approx(7, abs=1e-5)
    with pytest.raises(TypeError, match="pass concave=True"):
        ravine.maximize(distance, [0], jac=True, convex=True)
    with pytest.raises(ValueError, match="call maximize"):
        ravine.minimize(hill + ",maximise=true")


def test_a_study_takes_a_dual_from_python():
    problem = ravine.Problem(Covering(), np.zeros(30), **Covering.arguments)
    rows = ravine.run(problem, ["multicut", "bundle"], out="s", quiet=True, rtol=1e-7)
    assert [row["f"] for row in rows] == pytest.approx([Covering().least()] * 2, rel=2e-7)


def test_a_long_certificate_is_read_when_it_is_asked_for():
    r = ravine.minimize(ravine.function("chained-lq", 10_000), method="multicut", rtol=1e-7)
    assert len(repr(r)) < 1000 and isinstance(vars(r)["certificate"], str)
    assert r.certificate["terms"] == 9999 and dataclasses.replace(r, nit=0).certificate is r.certificate


@pytest.mark.parametrize("answer, fault", [
    (lambda x, k: (np.ones(2), np.ones((3, 2))), r"shape \(2, 3\), but it has the shape \(3, 2\)"),
    (lambda x, k: (np.ones(2), sparse.eye(2)), r"shape \(2, 3\), but it has the shape \(2, 2\)"),
    (lambda x, k: (np.ones((2, 2)), np.ones((4, 3))), "must be a vector"),
    (lambda x, k: (np.full(k, x[0]), np.ones((k, 3))), "fun gave 1, and now gives 2"),
    (lambda x, k: 1.0, r"the pair \(values, slopes\)")])
def test_wrong_terms_are_named(answer, fault):
    calls = iter(range(1, 100))
    with pytest.raises((ValueError, TypeError), match=fault):
        ravine.minimize(lambda x: answer(x, next(calls)), np.zeros(3), jac=True, terms=True)


def test_wrong_arguments_are_named():
    r = ravine.minimize(distance, [0, 0], jac=True)
    for fault, keywords in {"n = 2, but this one has n = 3": dict(warm=r), "must be a Result": dict(warm=r.x),
                            "there is none": dict(keep=max), "relative tolerance": dict(rtol=-1)}.items():
        with pytest.raises((ValueError, TypeError), match=fault):
            ravine.minimize(distance, [0, 0, 0], jac=True, **keywords)
    with pytest.raises(ValueError, match="needs their slopes"):
        ravine.minimize(np.abs, [0, 0], terms=True)
