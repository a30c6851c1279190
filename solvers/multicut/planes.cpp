#include <algorithm>

#include <ravine/solvers/multicut/planes.hpp>

namespace ravine::detail {

void MasterRows::clear() {
  blocks.clear();
  variables.clear();
  entries.clear();
  slacks.clear();
  parts.clear();
  linear.clear();
  linear_slope.setZero(n);
  linear_slack = 0;
}

void MasterRows::add(Kind kind, std::span<Part* const> added, std::span<const double> their_slacks) {
  if (kind == Kind::term && added.size() == 1) {
    linear.push_back(added[0]);
    added[0]->slope.add_to(linear_slope);
    linear_slack += their_slacks[0];
    return;
  }
  Block block{kind, static_cast<int>(added.size()), 0, rows(), std::ssize(variables), std::ssize(entries)};
  for (const Part* part : added) {
    part->slope.for_each([&](Index i, double) {
      if (std::exchange(places_[i], 0) < 0) variables.push_back(static_cast<int>(i));
    });
  }
  const std::span own(variables.begin() + block.column, variables.end());
  std::ranges::sort(own);
  for (const int i : own) places_[i] = block.width++;
  entries.resize(entries.size() + added.size() * own.size());
  for (Index j = 0; j < block.rows; ++j)
    added[j]->slope.for_each(
        [&](Index i, double a) { entries[block.entry + j * block.width + places_[i]] = a; });
  for (const int i : own) places_[i] = -1;
  parts.insert(parts.end(), added.begin(), added.end());
  slacks.insert(slacks.end(), their_slacks.begin(), their_slacks.end());
  blocks.push_back(block);
}

void MasterRows::times(const std::vector<double>& A, const Vector& d, Vector& product) const {
  spend(2 * std::ssize(A));
  product.resize(rows());
  for (const Block& block : blocks) {
    const int* own = variables.data() + block.column;
    const double* a = A.data() + block.entry;
    for (Index j = block.row; j < block.row + block.rows; ++j, a += block.width) {
      double sum = 0;
      for (int i = 0; i < block.width; ++i) sum += a[i] * d[own[i]];
      product[j] = sum;
    }
  }
}

void MasterRows::add_transposed(const std::vector<double>& A, const Vector& w, Vector& g) const {
  spend(2 * std::ssize(A));
  for (const Block& block : blocks) {
    const double* a = A.data() + block.entry;
    for (int i = 0; i < block.width; ++i) {
      double sum = 0;
      for (Index j = 0; j < block.rows; ++j) sum += a[j * block.width + i] * w[block.row + j];
      g[variables[block.column + i]] += sum;
    }
  }
}

}  // namespace ravine::detail
