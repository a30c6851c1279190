#include <algorithm>

#include <ravine/solvers/support/resources.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/formula/tensor.hpp>

namespace ravine::detail {

std::string Tensor::shape() const {
  if (size() == 1) return "a number";
  return concat("a ", rows, " by ", columns, columns == 1 ? " vector" : rows == 1 ? " row" : " matrix");
}

Tensor shared_tensor(const std::shared_ptr<const Matrix>& values) {
  return {values->rows(), values->cols(), values};
}

Tensor known_tensor(Matrix values) {
  return shared_tensor(std::make_shared<const Matrix>(std::move(values)));
}

Tensor known_number(double value) { return known_tensor(Matrix::Constant(1, 1, value)); }

Matrix Algebra::blank(Index rows, Index columns) const {
  // An operation holds its operands beside its result.
  constexpr double copies = 3;
  const double bytes = 8 * static_cast<double>(rows) * static_cast<double>(columns);
  if (bytes > 1e7 && copies * bytes > memory_bytes())
    fail(concat("a ", rows, " by ", columns, " matrix takes ", rounded_text(bytes / 1e9, 3),
                " GB, and the limit is a third of the memory, ",
                rounded_text(memory_bytes() / copies / 1e9, 3), " GB"));
  return {rows, columns};
}

Tensor Algebra::from(const Array& array, Index rows, Index columns) const {
  if (array.varies()) return {rows, columns, nullptr, array};
  Matrix values(rows, columns);
  for (Index k = 0; k < values.size(); ++k) values(k) = build_.at(array, k);
  return known_tensor(std::move(values));
}

Array Algebra::spread(const Tensor& t, Index size) {
  if (t.known) return build_.constant(size, [&](Index k) { return (*t.known)(t.size() == 1 ? 0 : k); });
  if (t.size() == size) return t.array;
  build_.require_room(size);
  return build_.pick(std::vector<int>(size, static_cast<int>(t.array.offset)), t.array);
}

Array Algebra::joined(const std::vector<Array>& parts) {
  if (parts.size() == 1) return parts[0];
  Array like;
  std::vector<int> index;
  for (const Array& part : parts) {
    build_.require_room(std::ssize(index) + part.size);
    like.form = std::max(like.form, part.form);
    like.kinks = std::max(like.kinks, part.kinks);
    for (Index k = 0; k < part.size; ++k) index.push_back(static_cast<int>(part.offset + k));
  }
  return build_.pick(std::move(index), like);
}

Tensor Algebra::rearranged(const Tensor& t, Index rows, Index columns,
                           const std::function<Index(Index)>& source) {
  if (t.known) {
    Matrix values = blank(rows, columns);
    for (Index k = 0; k < values.size(); ++k) {
      const Index i = source(k);
      values(k) = i < 0 ? 0 : (*t.known)(i);
    }
    return known_tensor(std::move(values));
  }
  build_.require_room(rows * columns);
  const Index zero = build_.constant(1, [](Index) { return 0.0; }).offset;
  std::vector<int> index(rows * columns);
  for (Index k = 0; k < rows * columns; ++k) {
    const Index i = source(k);
    index[k] = static_cast<int>(i < 0 ? zero : t.array.offset + i);
  }
  return from(build_.pick(std::move(index), t.array), rows, columns);
}

Tensor Algebra::transposed(const Tensor& t) {
  if (!t.known && t.is_vector()) return {t.columns, t.rows, nullptr, t.array};
  return rearranged(t, t.columns, t.rows, [&](Index k) { return k % t.columns * t.rows + k / t.columns; });
}

const Tensor& Algebra::common(const Tensor& a, const Tensor& b) const {
  if (a.size() == 1) return b;
  if (b.size() == 1 || (a.rows == b.rows && a.columns == b.columns)) return a;
  fail(concat("the shapes differ: ", a.shape(), " and ", b.shape(),
              a.rows == b.columns && a.columns == b.rows ? "; an apostrophe transposes" : ""));
}

Tensor Algebra::map(Op op, const Tensor& a, const Tensor& b) {
  const Tensor& shape = common(a, b);
  // The builder tests the second value of huber.
  if (!a.known || !b.known || op == Op::huber) {
    const Array left = spread(a, shape.size());
    return from(build_.map(op, left, spread(b, shape.size())), shape.rows, shape.columns);
  }
  Matrix values = blank(shape.rows, shape.columns);
  const double *u = a.known->data(), *v = b.known->data();
  const Index u_stride = a.size() == 1 ? 0 : 1, v_stride = b.size() == 1 ? 0 : 1;
  for (Index k = 0; k < values.size(); ++k) values(k) = value_of(op, u[k * u_stride], v[k * v_stride]);
  return known_tensor(std::move(values));
}

Tensor Algebra::map(Op op, const Tensor& a) {
  return a.known ? map(op, a, a) : from(build_.map(op, a.array), a.rows, a.columns);
}

Tensor Algebra::product(const Tensor& a, const Tensor& b) {
  if (a.size() == 1 || b.size() == 1) return map(Op::mul, a, b);
  if (a.columns != b.rows)
    fail(concat(a.shape(), " cannot multiply ", b.shape(),
                a.rows == b.rows && a.columns == b.columns
                    ? "; .* goes by elements, and u'*v is an inner product"
                    : ""));
  if (a.known && b.known) {
    Matrix values = blank(a.rows, b.columns);
    values.noalias() =
        Matrix::Map(a.known->data(), a.rows, a.columns) * Matrix::Map(b.known->data(), b.rows, b.columns);
    return known_tensor(std::move(values));
  }
  Instruction step{.kind = Instruction::Kind::product,
                   .rows = a.rows,
                   .count = a.columns,
                   .matrix = a.known ? a.known : b.known};
  return from(build_.product(std::move(step), a.array, b.array, a.rows * b.columns), a.rows, b.columns);
}

Tensor Algebra::reduce(Op op, const Tensor& t) {
  if (t.size() == 1) return t;
  if (!t.known) return from(build_.reduce(op, t.array, {0, static_cast<int>(t.size())}));
  const auto join = [&](double u, double v) { return value_of(op, u, v); };
  return known_number(op == Op::add ? t.known->sum() : t.known->redux(join));
}

Tensor Algebra::whole(Instruction step, const Tensor& t) {
  return from(build_.whole(std::move(step), spread(t, t.size())));
}

}  // namespace ravine::detail
