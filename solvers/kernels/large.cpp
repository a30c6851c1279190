// A large iteration is bound by the way from the outer caches, so each pass keeps that way busy.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ravine/solvers/kernels/large.cpp"
#include <hwy/foreach_target.h>

#include <ravine/solvers/kernels/lanes.hpp>

HWY_BEFORE_NAMESPACE();
namespace ravine::detail::HWY_NAMESPACE {
namespace {

using Panel = std::array<Eight, column_block>;

HWY_INLINE Panel spread(const double* values) {
  return {Eight::all(values[0]), Eight::all(values[1]), Eight::all(values[2]), Eight::all(values[3])};
}
HWY_INLINE Panel zeros() { return {Eight::all(0), Eight::all(0), Eight::all(0), Eight::all(0)}; }

/// Eight rows of four neighbouring columns.
HWY_INLINE Panel tile(const double* at, Offset stride) {
  return {Eight::load(at), Eight::load(at + stride), Eight::load(at + 2 * stride),
          Eight::load(at + 3 * stride)};
}

HWY_INLINE void add_dots(Panel& sums, const Panel& entries, const double* g) {
  const Eight g_i = Eight::load(g);
  for (Offset k = 0; k < column_block; ++k) sums[k].add(entries[k], g_i);
}

HWY_INLINE void add_columns(double* w, const Panel& entries, const Panel& weights) {
  Eight sum = Eight::load(w);
  for (Offset k = 0; k < column_block; ++k) sum.add(weights[k], entries[k]);
  sum.store(w);
}

HWY_INLINE void add_totals(double* u, const Panel& sums) { (Four::load(u) + totals(sums)).store(u); }

/// Multiplies a few panels with g, and then adds them into w from the inner caches.
template <Offset panels>
void by_panels(const Block& block, const double* g, double* u, double* w) {
  const auto [A, rows, columns, stride] = block;
  for (Offset j = 0; j < columns; j += panels * column_block) {
    const double* top = A + j * stride;
    std::array<Panel, panels> sums;
    for (Panel& sum : sums) sum = zeros();
    for (Offset i = 0; i < rows; i += row_block) {
      for (Offset k = 0; k < panels; ++k)
        add_dots(sums[k], tile(top + k * column_block * stride + i, stride), g + i);
    }
    for (Offset k = 0; k < panels; ++k) {
      add_totals(u + j + k * column_block, sums[k]);
      sums[k] = spread(u + j + k * column_block);
    }
    for (Offset i = 0; i < rows; i += row_block) {
      for (Offset k = 0; k < panels; ++k)
        add_columns(w + i, tile(top + k * column_block * stride + i, stride), sums[k]);
      for (Offset k = 0; k < column_block && panels == 1; ++k)
        __builtin_prefetch(top + column_block * (stride + i) + k * row_block);
    }
  }
}

/// Adds one column into w while the next streams in. g, w and the two columns fit in the first cache.
void by_columns(const Block& block, const double* g, double* u, double* w) {
  const auto [A, rows, columns, stride] = block;
  const double* before = A;
  Eight weight = Eight::all(0);
  for (Offset j = 0; j < columns; ++j) {
    const double* column = A + j * stride;
    Eight even = Eight::all(0), odd = even;
    const auto step = [&](Eight& sum, Offset i) HWY_ATTR {
      __builtin_prefetch(column + i + 192);
      sum.add(Eight::load(column + i), Eight::load(g + i));
      Eight::load(w + i).add(weight, Eight::load(before + i)).store(w + i);
    };
    Offset i = 0;
    for (; i + row_block < rows; i += 2 * row_block) {
      step(even, i);
      step(odd, i + row_block);
    }
    if (i < rows) step(even, i);
    weight = Eight::all(u[j] += (even + odd).total());
    before = column;
  }
  for (Offset i = 0; i < rows; i += row_block)
    Eight::load(w + i).add(weight, Eight::load(before + i)).store(w + i);
}

// The limits are measured, for a first cache of 48 KB. They fix the order of the sums, so they hold
// everywhere.
void both_products(const Block& A, const double* g, double* u, double* w) {
  (A.rows <= 512 ? by_panels<1> : A.rows <= 1280 ? by_columns : by_panels<2>)(A, g, u, w);
}

void symmetric_product(const Block& block, const double* g, double* w) {
  const auto [A, rows, columns, stride] = block;
  for (Offset j = 0; j < columns; j += row_block) {
    const double* left = A + j * stride;
    const double* right = left + column_block * stride;
    const Panel left_weights = spread(g + j), right_weights = spread(g + j + column_block);
    Panel left_sums = zeros(), right_sums = zeros();
    add_dots(left_sums, tile(left + j, stride), g + j);
    add_dots(right_sums, tile(right + j, stride), g + j);
    for (Offset i = j + row_block; i < rows; i += row_block) {
      const Panel a = tile(left + i, stride), b = tile(right + i, stride);
      add_dots(left_sums, a, g + i);
      add_dots(right_sums, b, g + i);
      add_columns(w + i, a, left_weights);
      add_columns(w + i, b, right_weights);
    }
    add_totals(w + j, left_sums);
    add_totals(w + j + column_block, right_sums);
  }
}

void low_rank_product(const Block& P, const Block& Q, Offset count, const double* g, double* w) {
  for (Offset j = 0; j < count; j += column_block) {
    Panel sums = zeros();
    for (Offset i = 0; i < Q.rows; i += row_block)
      add_dots(sums, tile(Q.top + j * Q.stride + i, Q.stride), g + i);
    alignas(32) std::array<double, column_block> products;
    totals(sums).store(products.data());
    for (Offset k = count - j; k < column_block; ++k) products[k] = 0;
    const Panel weights = spread(products.data());
    const double* panel = P.top + j * P.stride;
    for (Offset i = 0, rows = P.rows, stride = P.stride; i < rows; i += row_block)
      add_columns(w + i, tile(panel + i, stride), weights);
  }
}

/// `tall` tiles, one below the other, stay in registers through all the updates.
template <Offset tall>
HWY_INLINE void update_tiles(double* at, Offset stride, const double* p, const double* q,
                             Offset vector_stride, Offset count) {
  std::array<Panel, tall> entries;
  for (Offset t = 0; t < tall; ++t) entries[t] = tile(at + t * row_block, stride);
  for (Offset r = 0; r < count; ++r, p += vector_stride, q += vector_stride) {
    const Panel weights = spread(q);
    for (Offset t = 0; t < tall; ++t) {
      const Eight p_i = Eight::load(p + t * row_block);
      for (Offset k = 0; k < column_block; ++k) entries[t][k].add(p_i, weights[k]);
    }
  }
  for (Offset t = 0; t < tall; ++t) {
    for (Offset k = 0; k < column_block; ++k) entries[t][k].store(at + t * row_block + k * stride);
  }
}

void outer_products(const Block& A, const Block& P, const Block& Q, Offset count, bool lower) {
  constexpr Offset tall = Eight::parts == 1 ? 4 : 1;
  for (Offset j = 0; j < A.columns; j += column_block) {
    double* panel = A.top + j * A.stride;
    Offset i = lower ? j - j % row_block : 0;
    for (; i + tall * row_block <= A.rows; i += tall * row_block)
      update_tiles<tall>(panel + i, A.stride, P.top + i, Q.top + j, P.stride, count);
    for (; i < A.rows; i += row_block)
      update_tiles<1>(panel + i, A.stride, P.top + i, Q.top + j, P.stride, count);
  }
}

double dot_product(const double* a, const double* b, Offset rows) {
  Eight sum = Eight::all(0);
  for (Offset i = 0; i < rows; i += row_block) sum.add(Eight::load(a + i), Eight::load(b + i));
  return sum.total();
}

double blended(double a, const double* x, double b, const double* y, double* to, Offset rows) {
  Eight squares = Eight::all(0);
  for (Offset i = 0; i < rows; i += row_block) {
    const Eight sum = (Eight::all(a) * Eight::load(x + i)).add(Eight::all(b), Eight::load(y + i));
    sum.store(to + i);
    squares.add(sum, sum);
  }
  return squares.total();
}

void scaled(const double* from, double factor, double* to, Offset rows) {
  for (Offset i = 0; i < rows; i += row_block) (Eight::load(from + i) * Eight::all(factor)).store(to + i);
}

}  // namespace
}  // namespace ravine::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ravine::detail {

HWY_EXPORT(both_products);
HWY_EXPORT(symmetric_product);
HWY_EXPORT(low_rank_product);
HWY_EXPORT(outer_products);
HWY_EXPORT(dot_product);
HWY_EXPORT(blended);
HWY_EXPORT(scaled);

void add_both_products(const Block& A, const double* g, double* u, double* w) {
  HWY_DYNAMIC_DISPATCH(both_products)(A, g, u, w);
}
void add_symmetric_product(const Block& A, const double* g, double* w) {
  HWY_DYNAMIC_DISPATCH(symmetric_product)(A, g, w);
}
void add_low_rank_product(const Block& P, const Block& Q, Offset count, const double* g, double* w) {
  HWY_DYNAMIC_DISPATCH(low_rank_product)(P, Q, count, g, w);
}
void add_outer_products(const Block& A, const Block& P, const Block& Q, Offset count, bool lower) {
  HWY_DYNAMIC_DISPATCH(outer_products)(A, P, Q, count, lower);
}
double dot(const double* a, const double* b, Offset rows) {
  return HWY_DYNAMIC_DISPATCH(dot_product)(a, b, rows);
}
double blend(double a, const double* x, double b, const double* y, double* to, Offset rows) {
  return HWY_DYNAMIC_DISPATCH(blended)(a, x, b, y, to, rows);
}
void scale(const double* from, double factor, double* to, Offset rows) {
  HWY_DYNAMIC_DISPATCH(scaled)(from, factor, to, rows);
}

}  // namespace ravine::detail
#endif
