// The shortest vector of the hull of the gᵢ has the length 1/‖z‖, where z is the shortest vector with gᵢᵀz ≥
// 1 for all i. The members join one by one, each time the one that z meets worst.
#include <ravine/solvers/cuts/hull.hpp>
#include <ravine/solvers/cuts/least_distance.hpp>

namespace ravine::detail {

bool hull_holds_zero(const Vector& member, const std::function<Vector(const Vector&)>& least, double small) {
  const double scale = member.blueNorm();
  if (scale <= small) return true;
  Matrix corners = -member / scale;
  LeastDistance distance(member.size());
  // n + 1 corners are enough, but not the first n + 1. After five times as many, the question stays open.
  while (corners.cols() <= 5 * member.size() + 10) {
    if (!distance.solve(corners, Vector::Constant(corners.cols(), -1))) return true;
    const Vector& z = distance.z();
    if (scale <= small * z.norm()) return true;
    const Vector corner = least(z);
    if (!(corner.dot(z) <= small * z.norm())) return false;  // a plane parts the hull from 0
    corners.conservativeResize(Eigen::NoChange, corners.cols() + 1);
    corners.rightCols(1) = -corner / scale;
  }
  return false;
}

}  // namespace ravine::detail
