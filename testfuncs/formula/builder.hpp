// Appends instructions to a program, and runs at once those that do not depend on x.
#pragma once

#include <ravine/testfuncs/formula/program.hpp>

namespace ravine::detail {

struct Array {
  enum class Form { constant, affine, other };

  Index offset = 0, size = 0;
  Form form = Form::constant;
  int kinks = 0;
  bool kinks_at_zero = false;  ///< its last operation is |t| or max(t, 0), which a power above 1 smooths

  [[nodiscard]] bool varies() const { return form != Form::constant; }
};

class Builder {
 public:
  Array constant(Index size, const auto& element) {
    const Array array = allocate(size);
    for (Index k = 0; k < size; ++k) program_.elements[array.offset + k] = element(k);
    return array;
  }
  Array load(std::vector<int> index);
  /// These elements, which have between them the form and the kinks of `like`.
  Array pick(std::vector<int> index, const Array& like);
  Array map(Op op, const Array& a, const Array& b = {});
  /// `op` over each stretch of a, from starts[k] to before starts[k + 1].
  Array reduce(Op op, Array a, std::vector<int> starts);
  /// A product, or a function of a whole array, of which `step` has all but the places of its arrays.
  Array product(Instruction step, const Array& a, const Array& b, Index size);
  Array whole(Instruction step, const Array& a);

  /// An element of a constant.
  [[nodiscard]] double at(const Array& array, Index k) const { return program_.elements[array.offset + k]; }
  void require_room(Index size) const;
  /// Counts work that leaves no elements behind towards the same limit.
  void spend(Index work);
  Program finish(const Array& result);

  Place place;  ///< of what is being built

 private:
  Array allocate(Index size);
  Array emit(Instruction instruction, Array result);
  [[nodiscard]] bool is_all(const Array& array, bool (*holds)(double)) const;

  Program program_;
  Index spent_ = 0;
};

}  // namespace ravine::detail
