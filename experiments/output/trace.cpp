#include <ravine/experiments/output/sheet.hpp>
#include <ravine/experiments/output/trace.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {

void Trace::add(const Progress& progress) {
  if (progress.checking) return;
  const Index coordinates = progress.x.size() <= most_coordinates ? progress.x.size() : 0;
  if (empty_) write_header(coordinates);
  Row row{progress.iteration, progress.evaluations,           progress.f,
          progress.f_best,    or_nothing(progress.gap_bound), progress.step};
  for (const double component : progress.x.head(coordinates)) row.emplace_back(component);
  file_.write(csv_line(row));
}

void Trace::commit() {
  if (empty_) write_header(0);
  file_.commit();
}

void Trace::write_header(Index coordinates) {
  file_.write("iteration,evaluations,f,f_best,gap_bound,step");
  for (Index i = 1; i <= coordinates; ++i) file_.write(concat(",x", i));
  file_.write("\n");
  empty_ = false;
}

}  // namespace ravine::detail
