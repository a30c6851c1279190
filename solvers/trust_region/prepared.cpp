#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/trust_region/prepared.hpp>

namespace ravine::detail {

Prepared::Prepared(std::unique_ptr<Reduced> reduced, const Vector& scaled_g, const Units& given_units)
    : units(given_units), Q(std::move(reduced)), g(Q->to_basis(scaled_g)) {
  norm = (Q->diagonal.cwiseAbs() + Q->off_diagonal).maxCoeff();
  // The eigenvalues of a diagonal matrix are exact, however small.
  noise = Q->off_diagonal.isZero(0) ? 1e-300 : 8 * machine_eps * norm;
}

const NewtonData* Prepared::newton_data() const {
  std::call_once(once_, [&] {
    const Inverse inverse = Q->invert(-noise) ? Q->invert(0) : Inverse();
    if (!inverse) return;
    NewtonData data{.newton = -inverse(g), .cauchy = g, .inverse = {}, .Qg = {}};
    data.inverse = inverse(unit(data.newton));
    Q->multiply(g, data.Qg);
    if (!g.isZero(0)) data.cauchy *= -g.squaredNorm() / g.dot(data.Qg);
    if (data.inverse.allFinite()) newton_ = std::move(data);
  });
  return newton_ ? &*newton_ : nullptr;
}

Vector Prepared::to_ball(const Vector& y, Wide share, double radius) const {
  return onto_ball(Q->from_basis(unit(y)), share, radius);
}

Vector onto_ball(const Vector& direction, Wide share, double radius) {
  // Adding 0 turns −0 into 0.
  Vector s = (unit(direction) * static_cast<double>(std::min<Wide>(share, 1) * radius)).array() + 0.0;
  for (double cut = machine_eps; s.blueNorm() > radius; cut *= 2) s *= 1 - cut;
  return s;
}

}  // namespace ravine::detail
