#include <algorithm>
#include <array>
#include <cmath>

#include <ravine/solvers/kernels/pass.hpp>

// Highway compiles this file once for each instruction set. Arrays of vectors need a size known in advance.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#endif
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ravine/solvers/kernels/pass.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ravine::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Offset = std::ptrdiff_t;
using Tag = hn::CappedTag<double, row_block>;
using Vec = hn::Vec<Tag>;

constexpr Tag d;
constexpr Offset lanes = hn::MaxLanes(d);
constexpr Offset parts = row_block / lanes;

template <class D>
HWY_INLINE double fold(D tag, hn::Vec<D> v) {
  if constexpr (hn::MaxLanes(D()) == 1) {
    return hn::GetLane(v);
  } else {
    const hn::Half<decltype(tag)> half;
    return fold(half, hn::Add(LowerHalf(half, v), UpperHalf(half, v)));
  }
}

/// Eight running sums, in as many vectors as this target needs for them.
class Sum {
 public:
  HWY_INLINE void clear() {
    for (Vec& part : part_) part = hn::Zero(d);
  }
  HWY_INLINE void add(Offset k, Vec a, Vec b) { part_[k] = hn::MulAdd(a, b, part_[k]); }
  HWY_INLINE double total() {
    for (Offset half = parts / 2; half > 0; half /= 2) {
      for (Offset k = 0; k < half; ++k) part_[k] = hn::Add(part_[k], part_[k + half]);
    }
    return fold(d, part_[0]);
  }

 private:
  std::array<Vec, parts> part_;
};

HWY_INLINE double dot(const double* a, const double* b, Offset rows) {
  Sum sum;
  sum.clear();
  for (Offset i = 0; i < rows; i += row_block) {
    for (Offset k = 0; k < parts; ++k)
      sum.add(k, hn::Load(d, a + i + k * lanes), hn::Load(d, b + i + k * lanes));
  }
  return sum.total();
}

HWY_INLINE void scale(const double* from, double factor, double* to, Offset rows) {
  for (Offset i = 0; i < rows; i += lanes)
    hn::Store(hn::Mul(hn::Load(d, from + i), hn::Set(d, factor)), d, to + i);
}

/// A few neighbouring columns, worked on together so that their sums overlap in the processor.
class Panel {
 public:
  HWY_INLINE Panel(const PassData& data, Offset first)
      : top_(data.matrix + first * data.rows), rows_(data.rows) {}

  /// From row `begin` on: column j += q[j]·p, and products[j] = (column j)ᵀg.
  HWY_INLINE void update_and_multiply(Offset begin, const double* p, double c, const double* q,
                                      const double* g, double* products) const {
    std::array<Vec, column_block> weight;
    std::array<Sum, column_block> sum;
    for (Offset j = 0; j < column_block; ++j) {
      weight[j] = hn::Set(d, c * q[j]);
      sum[j].clear();
    }
    for (Offset block = begin; block < rows_; block += row_block) {
      for (Offset k = 0; k < parts; ++k) {
        const Offset i = block + k * lanes;
        const Vec p_i = hn::Load(d, p + i);
        const Vec g_i = hn::Load(d, g + i);
        for (Offset j = 0; j < column_block; ++j) {
          const Vec entry = hn::MulAdd(weight[j], p_i, hn::Load(d, top_ + j * rows_ + i));
          hn::Store(entry, d, top_ + j * rows_ + i);
          sum[j].add(k, entry, g_i);
        }
      }
    }
    for (Offset j = 0; j < column_block; ++j) products[j] = sum[j].total();
  }

  /// From row `begin` on: w += Σ u[j]·(column j).
  HWY_INLINE void add_to(Offset begin, const double* u, double* w) const {
    std::array<Vec, column_block> weight;
    for (Offset j = 0; j < column_block; ++j) weight[j] = hn::Set(d, u[j]);
    for (Offset i = begin; i < rows_; i += lanes) {
      Vec sum = hn::Load(d, w + i);
      for (Offset j = 0; j < column_block; ++j)
        sum = hn::MulAdd(weight[j], hn::Load(d, top_ + j * rows_ + i), sum);
      hn::Store(sum, d, w + i);
    }
  }

 private:
  double* top_;
  Offset rows_;
};

double factor(const PassData& data, double c) {
  double* u = data.xi;
  double* w = data.scratch;
  std::fill_n(w, data.rows, 0.0);
  for (Offset j = 0; j < data.columns; j += column_block) {
    const Panel panel(data, j);
    panel.update_and_multiply(0, data.direction, c, data.xi + j, data.g, u + j);
    panel.add_to(0, u + j, w);
  }
  const double norm = std::sqrt(dot(u, u, data.rows));
  scale(u, 1 / norm, data.xi, data.rows);
  scale(w, 1 / norm, data.direction, data.rows);
  return norm;
}

double gram(const PassData& data, double c) {
  double* s = data.xi;
  double* w = data.scratch;
  scale(data.direction, c, s, data.rows);
  std::fill_n(w, data.rows, 0.0);
  for (Offset j = 0; j < data.columns; j += column_block) {
    const Panel panel(data, j);
    const Offset diagonal = j - j % row_block;
    std::array<double, column_block> products{};
    panel.update_and_multiply(diagonal, s, -1, s + j, data.g, products.data());
    panel.add_to(diagonal + row_block, data.g + j, w);
    for (Offset k = 0; k < column_block; ++k) w[j + k] += products[k];
  }
  const double norm = std::sqrt(dot(w, data.g, data.rows));
  scale(w, 1 / norm, data.direction, data.rows);
  return norm;
}

const char* target() { return hwy::TargetName(HWY_TARGET); }

}  // namespace
}  // namespace ravine::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ravine::detail {

HWY_EXPORT(factor);
HWY_EXPORT(gram);
HWY_EXPORT(target);

double factor_pass(const PassData& data, double c) { return HWY_DYNAMIC_DISPATCH(factor)(data, c); }
double gram_pass(const PassData& data, double c) { return HWY_DYNAMIC_DISPATCH(gram)(data, c); }
std::string vector_target() { return HWY_DYNAMIC_DISPATCH(target)(); }

}  // namespace ravine::detail
#endif
