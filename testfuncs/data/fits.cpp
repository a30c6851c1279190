// Linear fits with an intercept: the least sum, or the least maximum, of |yᵢ − x₁ − Σⱼ aᵢⱼxⱼ₊₁|.
//
// The start is the least-squares fit. The scaling makes the columns orthogonal, in units of that fit's
// typical residual, so neither the data's units nor its collinearity reach the methods.
#include <algorithm>

#include <ravine/solvers/core/numbers.hpp>
#include <ravine/solvers/core/text.hpp>
#include <ravine/testfuncs/core/entries.hpp>
#include <ravine/testfuncs/core/families.hpp>
#include <ravine/testfuncs/data/table.hpp>
#include <ravine/testfuncs/data/text_file.hpp>

namespace ravine::detail {
namespace {

enum class Norm { sum, max };

/// The columns less their means, which keeps large offsets out of the sums.
struct Data {
  Matrix A;
  Vector y, means;
  double y_mean = 0;
  std::vector<std::string> names{"intercept"};

  void residuals(const Vector& x, Vector& r) const {
    r.setConstant(y.size(), x[0] + means.dot(x.tail(A.cols())) - y_mean);
    r.noalias() += A * x.tail(A.cols());
    r -= y;
  }
  /// The gradient of wᵀr.
  void gradient(const Vector& w, Vector& g) const {
    g[0] = w.sum();
    g.tail(A.cols()).noalias() = A.transpose() * w;
    g.tail(A.cols()) += g[0] * means;
  }
};

Data read_data(const Arguments& arguments) {
  if (!arguments.has("data")) arguments.reject("data", "the path of a table");
  const std::string source = shown_path(arguments.text("data"));
  NumberTable table = parse_table(read_text(arguments.text("data")), source);
  const Index columns = table.values.cols();
  for (Index j = std::ssize(table.names); j < columns; ++j) table.names.push_back(concat("column", j + 1));
  Index response = columns - 1;
  if (const std::string& name = arguments.text("response"); !name.empty()) {
    response = std::ranges::find(table.names, name) - table.names.begin();
    if (response == columns) refuse(source, ": ", unknown_name("column", name, table.names));
    if (std::ranges::count(table.names, name) > 1)
      refuse(source, ": several columns have the name ", quote(name));
  }
  Data data{.A = Matrix(table.values.rows(), columns - 1), .y = table.values.col(response), .means = {}};
  for (Index j = 0; j < columns; ++j) {
    if (j == response) continue;
    data.A.col(std::ssize(data.names) - 1) = table.values.col(j);
    const std::string& name = table.names[j];
    data.names.push_back(name.empty() || std::ranges::count(data.names, name) > 0
                             ? concat(name, "(column", j + 1, ")")
                             : name);
  }
  data.means = data.A.colwise().mean();
  data.y_mean = data.y.mean();
  data.A.rowwise() -= data.means.transpose();
  data.y.array() -= data.y_mean;
  if (!data.A.allFinite() || !data.y.allFinite())
    refuse(source, ": the sum of a column is beyond the range of a double");
  return data;
}

/// S such that the columns of [1, A + means]·S are orthonormal, by Gram and Schmidt. A column that depends on
/// those before it gets no weight.
Matrix orthonormalising(const Data& data) {
  const Index m = data.y.size(), n = data.A.cols() + 1;
  Matrix Q(m, n);
  Q << Vector::Ones(m), data.A;
  Matrix S = Matrix::Identity(n, n);
  S.row(0).tail(n - 1) = -data.means;
  for (Index j = 0; j < n; ++j) {
    const double noise =
        1e-14 * static_cast<double>(n) * Q.col(j).blueNorm() + machine_eps * std::abs(S(0, j)) * std::sqrt(m);
    for (int twice = 0; twice < 2; ++twice) {
      const Vector along = Q.leftCols(j).transpose() * Q.col(j);
      Q.col(j) -= Q.leftCols(j) * along;
      S.col(j) -= S.leftCols(j) * along;
    }
    const double length = Q.col(j).blueNorm();
    Q.col(j) *= length > noise ? 1 / length : 0;
    S.col(j) *= length > noise ? 1 / length : 0;
  }
  return S;
}

/// Turns the residuals into the weights of a subgradient, and returns their norm.
double weigh(Norm norm, Vector& r) {
  if (norm == Norm::sum) {
    const double sum = r.lpNorm<1>();
    r = r.cwiseSign();
    return sum;
  }
  Index i = 0;
  const double largest = r.cwiseAbs().maxCoeff(&i);
  r = sign(r[i]) * Vector::Unit(r.size(), i);
  return largest;
}

Problem fit(Norm norm, const Arguments& arguments) {
  const auto data = std::make_shared<const Data>(read_data(arguments));
  const Matrix S = orthonormalising(*data);
  const double root_m = std::sqrt(data->y.size());
  Vector x = Vector::Zero(S.rows()), g = x, r;
  for (int twice = 0; twice < 2; ++twice) {
    data->residuals(x, r);
    data->gradient(r, g);
    x -= S * (S.transpose() * g);
  }
  data->residuals(x, r);
  // The optimum's residuals are no larger than these in the fit's own norm, which bounds its distance.
  const double reach = norm == Norm::sum ? r.lpNorm<1>() : root_m * r.lpNorm<Eigen::Infinity>();
  const double typical = std::max({r.blueNorm(), 1e-8 * data->y.blueNorm(), data->y.isZero(0) ? 1.0 : 0.0});
  const auto f = [data, norm, r](const Vector& at, Vector& subgradient) mutable {
    data->residuals(at, r);
    const double value = weigh(norm, r);
    data->gradient(r, subgradient);
    return value;
  };
  return {.f = f,
          .x0 = x,
          .convex = true,
          .scaling = Scaling{typical * S, 1 + 1.1 * reach / typical},
          .names = data->names};
}

}  // namespace

void add_fits(FunctionRegistry& registry) {
  const auto add = [&](const char* name, const char* summary, Norm norm) {
    registry.add({.name = name,
                  .summary = summary,
                  .source = "your data",
                  .parameters = {{"data", "", "the file of a table of numbers", true},
                                 {"response", "", "the column to fit; by default the last"}},
                  .n = 0,
                  .fixed = true,
                  .make = [norm](Index, const Arguments& arguments) { return fit(norm, arguments); }});
  };
  add("lad", "a linear fit with the least sum of absolute residuals", Norm::sum);
  add("chebyshev", "a linear fit with the least maximum of absolute residuals", Norm::max);
}

}  // namespace ravine::detail
