#include "gateway.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <ravine/solvers/support/text.hpp>

namespace ravine::octave {
namespace {

using detail::concat;
using detail::refuse;

/// An error on its way through a run. It is no std::exception, which a run would make a status of.
struct Raised {
  std::exception_ptr error;
};

/// The MEX interface has no const for the arguments of a call, which it does not change.
Owned apply(const char* function, const mxArray* array) {
  auto* argument = const_cast<mxArray*>(array);
  mxArray* result = nullptr;
  mexCallMATLAB(1, &result, 1, &argument, function);
  return Owned(result);
}

std::string size_text(const Matrix& matrix) { return concat(matrix.rows(), " by ", matrix.cols()); }

}  // namespace

Matrix read_matrix(const mxArray* array, const std::string& what) {
  if (array == nullptr) refuse(what, " is missing");
  if (!mxIsNumeric(array) && !mxIsLogical(array))
    refuse(what, " must be made of numbers, but its class is ", mxGetClassName(array));
  if (mxIsComplex(array)) refuse(what, " must be real, but it is complex");
  if (mxGetNumberOfDimensions(array) > 2) refuse(what, " must not have more than two dimensions");
  if (mxIsSparse(array)) return read_matrix(apply("full", array).get(), what);
  if (!mxIsDouble(array)) return read_matrix(apply("double", array).get(), what);
  return Eigen::Map<const Matrix>(mxGetPr(array), static_cast<Index>(mxGetM(array)),
                                  static_cast<Index>(mxGetN(array)));
}

RowMatrix read_rows(const mxArray* array, const std::string& what) {
  if (array == nullptr || !mxIsSparse(array) || !mxIsDouble(array) || mxIsComplex(array))
    return read_matrix(array, what).sparseView();
  std::vector<Eigen::Triplet<double>> entries;
  for (mwSize j = 0; j < static_cast<mwSize>(mxGetN(array)); ++j) {
    for (mwIndex k = mxGetJc(array)[j]; k < mxGetJc(array)[j + 1]; ++k)
      entries.emplace_back(mxGetIr(array)[k], j, mxGetPr(array)[k]);
  }
  RowMatrix rows(static_cast<Index>(mxGetM(array)), static_cast<Index>(mxGetN(array)));
  rows.setFromTriplets(entries.begin(), entries.end());
  return rows;
}

double read_number(const mxArray* array, const std::string& what) {
  const Matrix matrix = read_matrix(array, what);
  if (matrix.size() != 1) refuse(what, " must be one number, but it is ", size_text(matrix));
  return matrix(0, 0);
}

Count read_count(const mxArray* array, const std::string& what) {
  const double number = read_number(array, what);
  if (!(number >= 0) || number != std::floor(number))
    refuse(what, " must be a whole number that is not negative, not ", number);
  // Inf asks for no limit, and no run gets this far.
  constexpr double endless = 1e18;
  return static_cast<Count>(std::min(number, endless));
}

std::string read_text(const mxArray* array, const std::string& what) {
  if (!mxIsChar(array) || mxGetM(array) > 1) refuse(what, " must be a text in quotes");
  const std::unique_ptr<char, void (*)(void*)> text(mxArrayToString(array), mxFree);
  return text.get();
}

Owned Shape::write(const Vector& x) const {
  Owned array(mxCreateDoubleMatrix(rows, columns, mxREAL));
  Eigen::Map<Vector> numbers(mxGetPr(array.get()), n());
  // A run that found no feasible point has an empty x.
  x.size() == n() ? void(numbers = x) : void(numbers.setConstant(NAN));
  return array;
}

Vector Shape::read(const mxArray* array, const std::string& what) const {
  const Matrix matrix = read_matrix(array, what);
  const bool fits = matrix.rows() == rows || matrix.rows() == 1 || matrix.cols() == 1;
  if (matrix.size() != n() || !fits)
    refuse(what, " must be ", rows, " by ", columns, ", as x0 is, but it is ", size_text(matrix));
  return matrix.reshaped();
}

std::pair<Vector, Shape> read_start(const mxArray* x0) {
  const Matrix start = read_matrix(x0, "x0");
  if (start.size() == 0) refuse("x0 is empty");
  return {start.reshaped(), {start.rows(), start.cols()}};
}

Owned write_number(double value) { return Owned(mxCreateDoubleScalar(value)); }

Owned write_column(const Vector& numbers) { return Shape{numbers.size(), 1}.write(numbers); }

UserFunction::UserFunction(const mxArray* function, std::string name, Shape shape)
    : function_(function), name_(std::move(name)), shape_(shape) {
  if (!mxIsClass(function, "function_handle") && !mxIsChar(function))
    refuse(name_, " must be a function handle, or the name of a function");
}

void UserFunction::call(const Vector& x, int outputs,
                        const std::function<void(const std::vector<Owned>&)>& take) const {
  try {
    const Owned point = shape_.write(x);
    std::array<mxArray*, 2> arguments{const_cast<mxArray*>(function_), point.get()};
    std::vector<mxArray*> results(outputs);
    mexCallMATLAB(outputs, results.data(), arguments.size(), arguments.data(), "feval");
    take({results.begin(), results.end()});
  } catch (...) {  // Octave throws its errors, and Ctrl-C too
    throw Raised{std::current_exception()};
  }
}

void UserFunction::call_objective(const Vector& x,
                                  const std::function<void(const std::vector<Owned>&)>& take) const {
  std::optional<std::pair<double, Vector>> cut;
  call(x, 2, [&](const std::vector<Owned>& results) {
    const mxArray* first = results[0].get();
    const mxArray* value = first != nullptr && mxIsStruct(first) && !mxIsEmpty(first)
                               ? mxGetField(first, 0, "infeasible")
                               : nullptr;
    if (value == nullptr) return take(results);
    cut.emplace(read_number(value, "the value of a feasibility cut"),
                shape_.read(results[1].get(), "the gradient of a feasibility cut"));
  });
  if (cut) throw Infeasible(cut->first, cut->second);
}

void UserFunction::operator()(const Vector& x, Vector& values, RowMatrix& slopes) const {
  call_objective(x, [&](const std::vector<Owned>& results) {
    values = read_matrix(results[0].get(), concat("the values of ", name_)).reshaped();
    if (!values.allFinite()) return;
    slopes = read_rows(results[1].get(), concat("the slopes of ", name_));
    if (values.size() == 0 || slopes.rows() != values.size() || slopes.cols() != x.size())
      refuse("the slopes of ", name_, " must be ", values.size(), " by ", x.size(),
             ", with a row for each term, but they are ", slopes.rows(), " by ", slopes.cols());
  });
}

double UserFunction::operator()(const Vector& x, Vector& g) const {
  double f = NAN;
  call_objective(x, [&](const std::vector<Owned>& results) {
    f = read_number(results[0].get(), concat("the value f of ", name_));
    // Outside its domain a function has no gradient to give.
    if (!std::isfinite(f) && results[1] && mxIsEmpty(results[1].get())) return;
    g = shape_.read(results[1].get(), concat("the subgradient g of ", name_));
  });
  return f;
}

void guard(int wanted, mxArray** outputs, int most, const std::function<std::vector<Owned>()>& work) {
  // The call that raises an error may not return, so the text must need no destructor.
  std::array<char, 2000> message{};
  try {
    try {
      if (wanted > most) refuse("there are only ", most, " outputs");
      std::vector<Owned> results = work();
      for (int k = 0; k < std::max(wanted, 1); ++k) outputs[k] = results[k].release();
      return;
    } catch (const Raised& raised) {
      std::rethrow_exception(raised.error);
    }
  } catch (const InputError& error) {
    std::string_view(error.what()).copy(message.data(), message.size() - 1);
  }
  mexErrMsgIdAndTxt("ravine:input", "%s", message.data());
}

}  // namespace ravine::octave
