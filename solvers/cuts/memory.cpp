// The numbers are: the layout's version, n, whether f is negated, the number of terms, the size of a group,
// t, the length of the metric and the metric; then the number of points, each with its call and x; then the
// cuts, each with its group or −1, its point, its value, the number of its entries, their indices unless
// there are n, and the entries.
#include <algorithm>
#include <map>

#include <ravine/solvers/cuts/memory.hpp>

namespace ravine::detail {
namespace {

constexpr double memory_layout = 1;

/// Reads numbers that may have been damaged on their way.
class NumberReader {
 public:
  explicit NumberReader(const Vector& numbers) : numbers_(numbers) {}

  [[nodiscard]] bool at_end() const { return place_ == numbers_.size(); }
  Eigen::Map<const Vector> many(Index count) {
    if (count > numbers_.size() - place_) fail();
    return {numbers_.data() + std::exchange(place_, place_ + count), count};
  }
  double one() { return many(1)[0]; }
  Index whole(Index least, Index most = Index{1} << 53) { return whole(one(), least, most); }
  static Index whole(double number, Index least, Index most) {
    if (!(number >= static_cast<double>(least) && number <= static_cast<double>(most))) fail();
    return static_cast<Index>(number);
  }
  [[noreturn]] static void fail() {
    refuse("the warm start is damaged, or is from another version of ravine");
  }

 private:
  const Vector& numbers_;
  Index place_ = 0;
};

std::vector<TermCut> read_cuts(NumberReader& in, Index n, Index groups, Count earlier) {
  std::vector<std::pair<Count, std::shared_ptr<Site>>> sites;
  for (Index count = in.whole(0); count > 0; --count) {
    const Count evaluation = in.whole(0, earlier - 1) + 1 - earlier;
    sites.emplace_back(evaluation, std::make_shared<Site>(Site{in.many(n)}));
  }
  std::vector<TermCut> cuts;
  while (!in.at_end()) {
    const Index group = in.whole(-1, groups - 1);
    const auto& [evaluation, site] = sites[in.whole(0, std::ssize(sites) - 1)];
    const double value = in.one();
    const Index count = in.whole(0, n);
    const auto indices = in.many(count < n ? count : 0), entries = in.many(count);
    for (Index e = 0, i = -1; e < count; ++e) {
      i = count < n ? NumberReader::whole(indices[e], i + 1, n - 1) : e;
      site->slopes.add(i, entries[e]);
    }
    site->slopes.end_row();
    // The slopes of a site move as they grow, so each cut only notes its row for now.
    const Slope row{nullptr, site->slopes.size() - 1};
    cuts.push_back({{group < 0 ? Part::Of::domain : Part::Of::f, std::max<Index>(group, 0), row, value,
                     &site->x, evaluation},
                    site});
  }
  for (TermCut& cut : cuts) {
    cut.slope = cut.site->slopes.row(cut.slope.count);
    cut.rounding = cut.slope.rounding(cut.value, *cut.x);
    if (!std::isfinite(cut.rounding)) NumberReader::fail();
  }
  return cuts;
}

}  // namespace

void remember(Runner& run, const Combination& cuts, Index group, double t, const Vector& metric) {
  const Index n = run.task().problem.n();
  const auto lasts = [](const Part& cut) { return cut.of == Part::Of::f || cut.of == Part::Of::domain; };
  std::vector<std::pair<Count, const Vector*>> points;
  points.reserve(cuts.size());
  Index size = 8 + metric.size();
  for (const Part& cut : cuts) {
    if (lasts(cut)) points.emplace_back(cut.evaluation, cut.x);
    if (lasts(cut)) size += 4 + cut.slope.count * (cut.slope.count < n ? 2 : 1);
  }
  const auto evaluation = &decltype(points)::value_type::first;
  std::ranges::sort(points, {}, evaluation);
  points.erase(std::unique(points.begin(), points.end(),
                           [](const auto& a, const auto& b) { return a.first == b.first; }),
               points.end());

  Vector& numbers = run.result().memory;
  numbers.resize(size + std::ssize(points) * (n + 1));
  double* out = numbers.data();
  const auto write = [&](auto... each) { ((*out++ = static_cast<double>(each)), ...); };
  write(memory_layout, n, run.task().negated, run.term_count(), group, t, metric.size());
  out = std::ranges::copy(metric, out).out;
  write(points.size());
  for (const auto& [number, x] : points) {
    write(run.call_of(number));
    out = std::ranges::copy(*x, out).out;
  }
  for (const Part& cut : cuts) {
    if (!lasts(cut)) continue;
    const auto point = std::ranges::lower_bound(points, cut.evaluation, {}, evaluation) - points.begin();
    write(cut.of == Part::Of::f ? cut.index : -1, point, cut.value, cut.slope.count);
    if (cut.slope.count < n) cut.slope.for_each([&](Index i, double) { write(i); });
    cut.slope.for_each([&](Index, double a) { write(a); });
  }
}

Memory::Memory(Runner& run) : run_(run) {
  const Options& options = run.options();
  if (options.warm == nullptr || options.warm->memory.size() == 0) return;
  const Index n = run.task().problem.n();
  NumberReader in(options.warm->memory);
  if (in.one() != memory_layout || in.whole(1) != n) NumberReader::fail();
  if ((in.one() != 0) != run.task().negated)
    refuse("the warm start is from a ", run.task().negated ? "minimisation" : "maximisation",
           ", and this run is none");
  terms_ = in.whole(1);
  group_ = in.whole(1, terms_);
  t = in.one();
  metric = in.many(in.whole(0));
  // They suit the last short steps about the old point. Where new bounds have moved that, `bundle` takes a
  // quarter more evaluations with them than without, and `multicut` up to three times as many.
  if (!run.task().box.holds(run.task().problem.x0)) {
    t = 0;
    metric.resize(0);
  }
  cuts_ = read_cuts(in, n, count_groups(terms_, group_), run.result().earlier_evaluations);
  if (!options.keep) return;
  std::erase_if(cuts_, [&](const TermCut& cut) {
    bool kept = cut.of == Part::Of::f;
    for (Index term = cut.index * group_; kept && term < std::min((cut.index + 1) * group_, terms_); ++term)
      kept = options.keep(run.call_of(cut.evaluation), term);
    return !kept;
  });
}

std::vector<TermCut> Memory::take_cuts(Index group) {
  if (run_.options().warm == nullptr) return {};
  const Index terms = run_.term_count();
  if (terms > 1 && terms_ > 1 && terms != terms_)
    refuse("the warm start is from a sum of ", terms_, " terms, but this one has ", terms);
  const bool both_whole = group == terms && group_ == terms_;
  if (!both_whole && (terms != terms_ || group != group_)) {
    run_.remarks += "; the warm start gave only its point, since it did not model the terms as this run does";
    cuts_.clear();
    t = 0;
  }
  run_.result().details["kept_cuts"] = static_cast<double>(cuts_.size());
  return std::exchange(cuts_, {});
}

std::pair<Count, Vector> Memory::heaviest(const Combination& proof, Part::Of of) const {
  std::map<Count, std::pair<double, const Vector*>> points;
  for (const Part& cut : proof) {
    if (cut.is_kept() && cut.of == of)
      points[cut.evaluation] = {points[cut.evaluation].first + cut.weight, cut.x};
  }
  std::pair<Count, Vector> found;
  double most = 0;
  for (const auto& [evaluation, point] : points) {
    const auto& [weight, x] = point;
    if (weight <= most || !run_.task().box.holds(*x) || *x == run_.task().start) continue;
    most = weight;
    found = {evaluation, *x};
  }
  return found;
}

bool Memory::audit(const Combination& proof, const std::function<Vector(const Sample&)>& learn) {
  if (std::ranges::none_of(proof, &Part::is_kept) || std::exchange(audited_, true)) return true;
  const Point& first = run_.first();
  const double f_before = (run_.task().negated ? -1 : 1) * run_.options().warm->f;
  bool same = first.x != run_.task().problem.x0 ||
              !(std::abs(first.f - f_before) > hidden_roundings * rounding_error(first.f, first.x, first.g));
  // Learning may end the life of the cuts' points.
  for (const auto& [evaluation, x] : {heaviest(proof, Part::Of::f), heaviest(proof, Part::Of::domain)}) {
    if (x.size() == 0) continue;
    const Sample& at = run_.sample(x);
    const Vector values = learn(at);
    for (const Part& cut : proof) {
      if (!cut.is_kept() || cut.evaluation != evaluation) continue;
      const double now = cut.of == Part::Of::f   ? values[cut.index]
                         : at.fence.x.size() > 0 ? at.fence.f
                                                 : infinity;
      same = same && std::abs(now - cut.value) <= hidden_roundings * cut.rounding;
    }
  }
  if (same || run_.options().keep) return true;
  run_.remarks +=
      "; f has changed since the warm start, so the kept cuts guided the steps but are not in the proof";
  return false;
}

void Memory::report_contradiction(const Part& cut, double excess) {
  const std::string term =
      cut.of == Part::Of::f && terms_ > group_ ? concat(" for term ", cut.index * group_) : "";
  run_.result().details["contradicted_cuts"] = 1;
  run_.remarks += concat("; a new value contradicts the kept cut of call ", run_.call_of(cut.evaluation),
                         term, " by ", excess, ", so all kept cuts were dropped");
}

}  // namespace ravine::detail
