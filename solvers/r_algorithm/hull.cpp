// Wolfe's method for the nearest point of a polytope. It keeps a few corners with positive weights, adds the
// corner that lies farthest against the current point, and drops those that the nearest point of their span
// does not need.
#include <vector>

#include <Eigen/QR>

#include <ravine/solvers/r_algorithm/hull.hpp>

namespace ravine::detail {
namespace {

/// The weights, with a sum of 1, of the point of least norm in the affine span of the columns.
Vector affine_weights(const Matrix& corners) {
  const Index k = corners.cols() - 1;
  Vector weights = Vector::Ones(k + 1);
  if (k == 0) return weights;
  weights.tail(k) = Matrix(corners.rightCols(k).colwise() - corners.col(0))
                        .colPivHouseholderQr()
                        .solve(Vector(-corners.col(0)));
  weights[0] -= weights.tail(k).sum();
  return weights;
}

void settle(Matrix& corners, Vector& weights) {
  for (;;) {
    const Vector wanted = affine_weights(corners);
    Index blocking = -1;
    double share = 1;
    for (Index j = 0; j < wanted.size(); ++j) {
      if (wanted[j] >= 0 || weights[j] > share * (weights[j] - wanted[j])) continue;
      share = weights[j] / (weights[j] - wanted[j]);
      blocking = j;
    }
    weights += share * (wanted - weights);
    if (blocking < 0) return;
    const Index last = weights.size() - 1;
    corners.col(blocking) = corners.col(last);
    weights[blocking] = weights[last];
    corners.conservativeResize(Eigen::NoChange, last);
    weights.conservativeResize(last);
  }
}

}  // namespace

bool hull_holds_zero(const Vector& member, const std::function<Vector(const Vector&)>& least, double small) {
  const double scale = member.blueNorm();
  if (scale <= small) return true;
  Matrix corners = member / scale;
  Vector weights = Vector::Ones(1);
  Vector point = corners.col(0);
  // Each round costs O(n³), so beyond some hundred corners the question is left open.
  for (Index round = 0; round < std::min<Index>(5 * member.size() + 10, 200); ++round) {
    const Vector corner = least(point) / scale;
    if (corner.dot(point) * scale > small * point.norm()) return false;  // a plane parts the hull from 0
    corners.conservativeResize(Eigen::NoChange, corners.cols() + 1);
    corners.rightCols(1) = corner;
    weights.conservativeResizeLike(Vector::Zero(corners.cols()));
    settle(corners, weights);
    const double before = point.norm();
    point = corners * weights;
    if (point.norm() * scale <= small) return true;
    if (!(point.norm() < before)) return false;
  }
  return false;
}

}  // namespace ravine::detail
