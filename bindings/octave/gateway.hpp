// What the MEX files share: arrays in and out, calls of the user's functions, and errors.
// Only the part of the MEX interface that Octave and MATLAB have in common is used.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <mex.h>

#include <ravine/solvers/constraints.hpp>

namespace ravine::octave {

struct Destroy {
  void operator()(mxArray* array) const { mxDestroyArray(array); }
};
using Owned = std::unique_ptr<mxArray, Destroy>;

/// These throw InputError, which says `what` the array is, unless it is real and of the right size.
/// Any class of numbers will do, full or sparse.
Matrix read_matrix(const mxArray* array, const std::string& what);
/// A sparse matrix is never made full.
RowMatrix read_rows(const mxArray* array, const std::string& what);
double read_number(const mxArray* array, const std::string& what);
Count read_count(const mxArray* array, const std::string& what);
std::string read_text(const mxArray* array, const std::string& what);

/// The size of x0, which every x has for the user. ravine takes its numbers column by column.
struct Shape {
  Index rows, columns;

  [[nodiscard]] Index n() const { return rows * columns; }
  [[nodiscard]] Owned write(const Vector& x) const;
  /// An array of this shape, or a row or a column of n numbers.
  [[nodiscard]] Vector read(const mxArray* array, const std::string& what) const;
};

/// The start, and its shape.
std::pair<Vector, Shape> read_start(const mxArray* x0);

Owned write_number(double value);
Owned write_column(const Vector& numbers);

/// A function handle, or the name of a function.
class UserFunction {
 public:
  UserFunction(const mxArray* function, std::string name, Shape shape);

  /// Calls it at x, and gives its outputs to `take`. An error in either ends the run, and is raised by
  /// `guard`.
  void call(const Vector& x, int outputs, const std::function<void(const std::vector<Owned>&)>& take) const;
  /// As [f, g] = function(x).
  double operator()(const Vector& x, Vector& g) const;
  /// As [values, slopes] = function(x), with a slope in each row.
  void operator()(const Vector& x, Vector& values, RowMatrix& slopes) const;

 private:
  /// As `call`, but throws Infeasible if the first output is struct('infeasible', value).
  void call_objective(const Vector& x, const std::function<void(const std::vector<Owned>&)>& take) const;

  const mxArray* function_;
  std::string name_;
  Shape shape_;
};

/// The body of a MEX function: it returns as many of the work's arrays as are asked for. An InputError
/// becomes the error "ravine:input", and an error of the user's function goes on as it is, once all memory is
/// freed.
void guard(int wanted, mxArray** outputs, int most, const std::function<std::vector<Owned>()>& work);

}  // namespace ravine::octave
