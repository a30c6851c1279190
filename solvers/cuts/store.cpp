#include <algorithm>

#include <ravine/solvers/cuts/store.hpp>
#include <ravine/solvers/support/halt.hpp>

namespace ravine::detail {

CutStore::CutStore(const Task& task)
    : task_(task), size_(task.variables.size()), columns_(size_ + 1, 0), plain_(size_), lifted_(size_ + 1) {}

CutStore::Cut& CutStore::add(Plane plane) {
  const Index i = std::ranges::find(cuts_, 0.0, &Cut::scale) - cuts_.begin();
  if (i == std::ssize(cuts_)) cuts_.emplace_back();
  if (i == columns_.cols()) columns_.conservativeResize(Eigen::NoChange, 2 * i + 1);
  cuts_[i] = {std::move(plane)};
  fill(i);
  return cuts_[i];
}

// With every column divided by its own length, all is in the units of x, and no scale of f or of a row can
// overflow.
void CutStore::fill(Index i) {
  Cut& cut = cuts_[i];
  const double lift = cut.side == Plane::of_f ? lift_ : 0;
  cut.scale = std::max(cut.g.blueNorm(), 1e-100 * lift);  // keeps the square of the lifted entry finite
  if (cut.scale == 0) cut.scale = 1;
  columns_.col(i) << transform(cut.g, cut.side != Plane::of_f) / cut.scale, -lift / cut.scale;
  work_ += static_cast<double>(B_.size() + cut.g.size() * (task_.variables.mixed() ? size_ : 1));
}

void CutStore::remove(Index i) {
  plain_.forget(i);
  lifted_.forget(i);
  cuts_[i].scale = 0;
}

void CutStore::trim(Index most) {
  std::vector<Index> held;
  for (Index i = 0; i < std::ssize(cuts_); ++i) {
    if (cuts_[i].scale > 0) held.push_back(i);
  }
  if (std::ssize(held) <= most) return;
  std::ranges::stable_sort(held, {}, [&](Index i) { return cuts_[i].idle; });
  for (Index k = most; k < std::ssize(held); ++k) remove(held[k]);
}

Vector CutStore::transform(const Vector& g, bool clean) const {
  Vector h;
  task_.variables.pull_back(g, h, clean);
  if (B_.size() == 0) return h;
  Vector u(size_);
  transposed_product(columns_of(B_), h.data(), u.data());
  return u;
}

Vector CutStore::times(const Vector& z) const {
  if (B_.size() == 0) return z;
  Vector d = Vector::Zero(size_);
  add_product(1, columns_of(B_), z.data(), d.data());
  return d;
}

void CutStore::dilate(const Vector& xi, double alpha) {
  if (B_.size() == 0) B_.setIdentity(size_, size_);
  const Vector shrink = (1 / alpha - 1) * xi;
  add_outer_product(B_.data(), size_, size_, size_, times(xi).data(), shrink.data());
  // The updates' errors do not shrink with the columns. To renew them this often costs about as much as the
  // updates.
  if (++dilations_ > size_ + 10) {
    refresh();
    return;
  }
  auto U = columns_.topLeftCorner(size_, std::ssize(cuts_));
  Vector along(U.cols());
  transposed_product(columns_of(U), xi.data(), along.data());
  add_outer_product(U.data(), size_, U.cols(), U.outerStride(), shrink.data(), along.data());
  plain_.dilate(xi, 1 / alpha);
  lifted_.dilate((Vector(size_ + 1) << xi, 0).finished(), 1 / alpha);
  work_ += 2 * static_cast<double>(B_.size() + U.size());
}

void CutStore::set_metric(Matrix B) {
  B_ = std::move(B);
  refresh();
}

void CutStore::equilibrate() {
  Vector sizes = Vector::Zero(size_), h;
  for_each([&](const Cut& cut) {
    task_.variables.pull_back(cut.g, h);
    sizes += h.cwiseAbs() / cut.scale;
  });
  // A matrix is not worth its memory if there has been no dilation. Mixed variables have no units of their
  // own.
  const double largest = size_ > 0 ? sizes.maxCoeff() : 0;
  if (B_.size() == 0 && size_ > std::ssize(cuts_)) return;
  if (task_.variables.mixed() || !(largest > 0)) sizes.setZero();
  set_metric(Vector((sizes.array() > 0).select(largest / sizes.array(), 1)).asDiagonal());
}

void CutStore::refresh() {
  for (Index i = 0; i < std::ssize(cuts_); ++i) {
    if (cuts_[i].scale > 0) fill(i);
  }
  plain_.refactor();
  lifted_.refactor();
  dilations_ = 0;
}

void CutStore::set_lift(double lift) {
  lift_ = lift;
  for (Index i = 0; i < std::ssize(cuts_); ++i) {
    if (cuts_[i].scale > 0 && cuts_[i].side == Plane::of_f) columns_(size_, i) = -lift / cuts_[i].scale;
  }
  lifted_.refactor();
}

std::optional<Vector> CutStore::solve(bool lifted, const std::function<double(const Cut&)>& limit) {
  if (work() > most_work_ || std::ssize(cuts_) > most_cuts_)
    halt(Status::iteration_limit, "the cuts cost too much");
  Vector b(std::ssize(cuts_));
  LeastDistance& distance = lifted ? lifted_ : plain_;
  for (Index i = 0; i < b.size(); ++i) {
    b[i] = cuts_[i].scale > 0 ? limit(cuts_[i]) / cuts_[i].scale : infinity;
    if (b[i] == infinity) distance.forget(i);
  }
  const bool found = distance.solve(columns_.topLeftCorner(lifted ? size_ + 1 : size_, b.size()), b);
  terms_.clear();
  for (Index i = 0; i < b.size(); ++i) {
    const double weight = distance.weights()[i];
    cuts_[i].idle = weight > 0 ? 0 : cuts_[i].idle + 1;
    if (weight > 0) terms_.push_back({&cuts_[i], weight / cuts_[i].scale});
  }
  work_ += 4 * static_cast<double>(b.size() * task_.problem.n());  // with the caller's passes over the cuts
  if (!found) return std::nullopt;
  return distance.z();
}

}  // namespace ravine::detail
