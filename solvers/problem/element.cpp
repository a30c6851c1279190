#include <map>

#include <ravine/solvers/problem/element.hpp>
#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {

void RowBlock::evaluate(const Vector& x, Vector& values, RowMatrix& jacobian) const {
  values.setZero(size);
  jacobian.resize(size, x.size());
  c(x, values, jacobian);
  if (values.size() != size || jacobian.rows() != size || jacobian.cols() != x.size())
    refuse("a constraint of ", counted(size, "row"), " in n = ", x.size(), " variables gave ",
           counted(values.size(), "value"), ", and a Jacobian of ", jacobian.rows(), " by ", jacobian.cols());
  jacobian.makeCompressed();
}

double BlockElement::operator()(const Vector& x, Vector& g) const {
  Vector values;
  RowMatrix jacobian;
  RowBlock(*block).evaluate(x, values, jacobian);
  for (RowMatrix::InnerIterator entry(jacobian, index); entry; ++entry) g[entry.col()] = sign * entry.value();
  return sign * (values[index] - limit);
}

std::vector<Function> block_rows(VectorFunction c, const Vector& lower, const Vector& upper,
                                 const RowNamer& name) {
  if (!c) refuse("a vector of constraints has no function");
  const auto block = std::make_shared<const RowBlock>(RowBlock{std::move(c), lower.size()});
  std::vector<Function> rows;
  for (Index k = 0; k < lower.size(); ++k) {
    if (!(lower[k] < infinity && upper[k] > -infinity))
      refuse("element ", k + 1, " of a constraint has the limits ", lower[k], " and ", upper[k],
             ", which no number meets");
    const bool equality = lower[k] == upper[k];
    if (upper[k] < infinity)
      rows.emplace_back(NonlinearRow{BlockElement{block, k, 1, upper[k]}, equality, name(k)});
    if (lower[k] > -infinity && !equality)
      rows.emplace_back(NonlinearRow{BlockElement{block, k, -1, lower[k]}, false, name(k)});
  }
  return rows;
}

SparseRow sparse_row(const RowMatrix& A, Index k, double lower, double upper, std::string name) {
  SparseRow row{{}, Vector(A.row(k).nonZeros()), lower, upper, std::move(name)};
  for (RowMatrix::InnerIterator entry(A, k); entry; ++entry) {
    row.a[std::ssize(row.indices)] = entry.value();
    row.indices.push_back(entry.col());
  }
  return row;
}

void wrap_nonlinear(std::vector<Function>& constraints, const std::function<Function(Function)>& wrap,
                    const std::function<VectorFunction(VectorFunction)>& wrap_block) {
  std::map<std::shared_ptr<const RowBlock>, std::shared_ptr<const RowBlock>> wrapped;
  for (Function& given : constraints) {
    if (given.target<Bound>() || given.target<LinearRow>() || given.target<SparseRow>()) continue;
    auto* row = given.target<NonlinearRow>();
    Function& c = row != nullptr ? row->c : given;
    auto* element = c.target<BlockElement>();
    if (element == nullptr) {
      c = wrap(c);
      continue;
    }
    auto& block = wrapped[element->block];
    if (!block)
      block = std::make_shared<const RowBlock>(RowBlock{wrap_block(element->block->c), element->block->size});
    element->block = block;
  }
}

}  // namespace ravine::detail
