// A small iteration is bound by the latency of its chain, from g through Bᵀg and its norm to the next x. So
// the number of rows is a constant, the vectors stay in registers, and the root and the division run side by
// side.
#include <cmath>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ravine/solvers/kernels/small.cpp"
#include <hwy/foreach_target.h>

#include <ravine/solvers/kernels/lanes.hpp>

HWY_BEFORE_NAMESPACE();
namespace ravine::detail::HWY_NAMESPACE {
namespace {

/// Reads g one number at a time. The function has only just written it, in narrow pieces, and one wide load
/// would have to wait until they all reach the cache. Past the end it repeats the last, which meets zeros.
template <class Tag>
HWY_INLINE hn::Vec<Tag> assemble(Tag d, const double* g, Offset first, Offset last) {
  if constexpr (hn::MaxLanes(Tag()) == 1) {
    return hn::Set(d, g[std::min(first, last)]);
  } else {
    const hn::Half<Tag> half;
    return Combine(d, assemble(half, g, first + hn::MaxLanes(half), last), assemble(half, g, first, last));
  }
}

template <Offset blocks>
struct Column {
  static constexpr Offset rows = blocks * row_block;

  HWY_INLINE static Column load(const double* from) {
    Column v;
    for (Offset b = 0; b < blocks; ++b) v.block[b] = Eight::load(from + b * row_block);
    return v;
  }
  HWY_INLINE static Column of_g(const double* g, Offset n) {
    Column v;
#pragma GCC unroll 8
    for (Offset b = 0; b < blocks; ++b) {
      for (Offset k = 0; k < Eight::parts; ++k)
        v.block[b].part[k] =
            assemble(Eight::Tag(), g, b * row_block + k * Eight::width, b + 1 < blocks ? rows : n - 1);
    }
    return v;
  }
  HWY_INLINE Column& add(double weight, const Column& other) {
    for (Offset b = 0; b < blocks; ++b) block[b].add(Eight::all(weight), other.block[b]);
    return *this;
  }
  HWY_INLINE Column operator+(Column other) const {
    for (Offset b = 0; b < blocks; ++b) other.block[b] = block[b] + other.block[b];
    return other;
  }
  HWY_INLINE Column operator*(double factor) const {
    Column v;
    for (Offset b = 0; b < blocks; ++b) v.block[b] = block[b] * Eight::all(factor);
    return v;
  }
  HWY_INLINE Column& store(double* to) {
    for (Offset b = 0; b < blocks; ++b) block[b].store(to + b * row_block);
    return *this;
  }
  [[nodiscard]] HWY_INLINE Eight times(const Column& other) const {
    Eight sum = block[0] * other.block[0];
    for (Offset b = 1; b < blocks; ++b) sum.add(block[b], other.block[b]);
    return sum;
  }

  std::array<Eight, blocks> block;
};

template <Offset blocks>
double factor(const SmallData& data, const double* given, double c) {
  using V = Column<blocks>;
  const Offset n = data.n;
  double* const B = data.matrix;
  double* const xi = data.xi;
  const V p = V::load(data.direction) * c, g = V::of_g(given, n);
  Four squares = Four::all(0);
  for (Offset j = 0; j < n; j += column_block) {
    std::array<Eight, column_block> sums;
#pragma GCC unroll 4
    for (Offset k = 0; k < column_block; ++k)
      sums[k] = V::load(B + (j + k) * V::rows).add(xi[j + k], p).store(B + (j + k) * V::rows).times(g);
    const Four u = totals(sums);
    u.store(xi + j);
    squares.add(u, u);
  }
  const double square = squares.total(), norm = std::sqrt(square), inverse = norm * (1 / square);
  V even = V::load(B) * xi[0], odd = V::load(B + V::rows) * xi[1];
  for (Offset j = 2; j < n; j += 2) {
    even.add(xi[j], V::load(B + j * V::rows));
    odd.add(xi[j + 1], V::load(B + (j + 1) * V::rows));
  }
  ((even + odd) * inverse).store(data.direction);
  for (Offset j = 0; j < n; j += column_block) (Four::load(xi + j) * Four::all(inverse)).store(xi + j);
  return norm;
}

template <Offset blocks>
double gram(const SmallData& data, const double* g, double c) {
  using V = Column<blocks>;
  const Offset n = data.n;
  double* const H = data.matrix;
  double* const s = data.xi;
  const V minus_s = (V::load(data.direction) * c).store(s) * -1;
  const auto updated = [&](Offset j) HWY_ATTR {
    return V::load(H + j * V::rows).add(s[j], minus_s).store(H + j * V::rows);
  };
  V even = updated(0) * g[0], odd = updated(1) * g[std::min<Offset>(1, n - 1)];
  for (Offset j = 2; j < n; j += 2) {
    even.add(g[j], updated(j));
    odd.add(g[std::min(j + 1, n - 1)], updated(j + 1));
  }
  const V w = even + odd;
  const double square = w.times(V::of_g(g, n)).total(), norm = std::sqrt(square);
  (w * (norm * (1 / square))).store(data.direction);
  return norm;
}

template <Offset... k>
SmallPass pick(Offset n, bool is_gram, std::integer_sequence<Offset, k...> /*sizes*/) {
  return (is_gram ? std::array<SmallPass, sizeof...(k)>{gram<k + 1>...}
                  : std::array<SmallPass, sizeof...(k)>{factor<k + 1>...})
      .at((n - 1) / row_block);
}

SmallPass small_pass(Offset n, bool is_gram) {
  return pick(n, is_gram, std::make_integer_sequence<Offset, largest_small / row_block>());
}

const char* target() { return hwy::TargetName(HWY_TARGET); }

}  // namespace
}  // namespace ravine::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ravine::detail {

HWY_EXPORT(small_pass);
HWY_EXPORT(target);

SmallPass small_factor_pass(Offset n) { return HWY_DYNAMIC_DISPATCH(small_pass)(n, false); }
SmallPass small_gram_pass(Offset n) { return HWY_DYNAMIC_DISPATCH(small_pass)(n, true); }
std::string vector_target() { return HWY_DYNAMIC_DISPATCH(target)(); }

}  // namespace ravine::detail
#endif
