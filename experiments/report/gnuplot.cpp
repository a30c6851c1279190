#include <algorithm>

#include <ravine/experiments/report/axis.hpp>
#include <ravine/experiments/report/gnuplot.hpp>
#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

using Kind = Series::Kind;

/// The palette of Okabe and Ito, without its yellow, which is faint on white.
constexpr std::array colours{"#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9"};
/// Dashes and marks tell the series apart where there is no colour. The marks are open shapes first, so that
/// one shows through another. The three lists have lengths with no common factor, and so seldom repeat
/// together.
constexpr std::array dashes{"1", "(8,4)", "(2,3)", "(10,3,2,3)", "(4,2)"};
constexpr std::array marks{6, 4, 8, 12, 10, 2, 1, 7, 5, 9, 13, 11};
/// The filled marks after these are drawn small enough to leave an open one in view.
constexpr std::size_t open_marks = 7;

constexpr int marks_on_steps = 5;
constexpr Index longest_key = 34;
/// In pixels of the SVG: narrow enough to be read on a phone, or in one column of a paper.
constexpr double width = 540, height_without_key = 380, key_row = 20;
/// From the x axis down to the key, with room for the ticks and the label.
constexpr double axis_height = 62;
constexpr double pixels_per_cm = 45;

/// A string for gnuplot. Whatever its scanner could act on is written as an octal escape.
std::string text(std::string_view raw, Index longest) {
  std::string quoted = "\"";
  for (const unsigned char c : shortened(raw, longest)) {
    if (c == '\\') {
      quoted += "⧵";  // the terminals would read a real one as an escape of their own
    } else if (std::string_view("\"'`@$#;").find(static_cast<char>(c)) != std::string_view::npos) {
      quoted += concat("\\0", c / 64, c / 8 % 8, c % 8);
    } else {
      quoted += c < ' ' ? ' ' : static_cast<char>(c);
    }
  }
  return quoted + '"';
}

std::string number(double value) { return rounded_text(value, 10); }

/// The corners of a staircase, or else the points as they are.
Points outline(const Series& series) {
  Points corners;
  for (const auto& [x, y] : series.points) {
    if (series.kind == Kind::steps && !corners.empty()) corners.push_back({x, corners.back()[1]});
    corners.push_back({x, y});
  }
  return corners;
}

/// A few points along a staircase, evenly spaced on its way across and up the figure. Each series has them at
/// places of its own, so that it shows where it coincides with another.
Points staggered_marks(const Figure& figure, std::size_t k) {
  const Points corners = outline(figure.series[k]);
  const auto scaled = [&](const auto& point, int i) {
    return figure.is_log(i) ? std::log(point.at(i)) : point.at(i);
  };
  // A staircase never turns back, so its way is the sum of what it has covered on each axis.
  const auto way = [&](const auto& point) {
    double covered = 0;
    for (const int i : {0, 1}) {
      const double first = scaled(corners[0], i), span = scaled(corners.back(), i) - first;
      covered += span == 0 ? 0 : (scaled(point, i) - first) / span;
    }
    return covered;
  };
  if (!(way(corners.back()) > 0)) return {corners[0]};
  const double phase = (static_cast<double>(k) + 0.5) / static_cast<double>(figure.series.size());
  Points places(marks_on_steps);
  for (int mark = 0; mark < marks_on_steps; ++mark) {
    const double wanted = way(corners.back()) * (mark + phase) / marks_on_steps;
    const auto to = std::ranges::upper_bound(corners, wanted, {}, way), from = to - 1;
    const double share = (wanted - way(*from)) / (way(*to) - way(*from));
    for (const int i : {0, 1}) {
      const double between = std::lerp(scaled(*from, i), scaled(*to, i), share);
      places[mark].at(i) = figure.is_log(i) ? std::exp(between) : between;
    }
  }
  return places;
}

std::string plot(const Figure& figure, std::size_t k) {
  const Series& series = figure.series[k];
  const auto block = [&](std::size_t index) {
    return concat("'", figure.name, ".dat' index ", index, " with ");
  };
  const std::string title = concat(" title ", text(series.title, longest_key), " noenhanced");
  const std::string colour = concat(" lc rgb '", colours[series.look % colours.size()], "'");
  const std::string line = concat(" lw 1.5 dt ", dashes[series.look % dashes.size()]);
  const std::size_t shape = series.look % marks.size();
  const std::string mark = concat(" pt ", marks[shape], shape < open_marks ? " ps 0.75" : " ps 0.4");
  switch (series.kind) {
    case Kind::guide:
      return concat(block(k), "lines lc rgb '#c0c0c0' lw 6", title);
    case Kind::line:
      return concat(block(k), "lines", colour, line, title);
    case Kind::marks:
      return concat(block(k), "points", colour, " lw 1.5", mark, title);
    case Kind::marked_line:
      return concat(block(k), "linespoints", colour, line, mark, title);
    case Kind::steps:
      break;
  }
  return concat(block(k), "lines", colour, line, " notitle, ", block(figure.series.size() + k), "points",
                colour, " lw 1.5", mark, " notitle, keyentry with linespoints", colour, line, mark, title);
}

/// An axis spans the surface, or else the series.
std::string axis_settings(const Figure& figure, int i) {
  const bool logarithmic = figure.is_log(i);
  const bool has_surface = !figure.surface.values.empty();
  double low = has_surface ? figure.surface.low.at(i) : infinity;
  double high = has_surface ? figure.surface.high.at(i) : -infinity;
  for (const Series& series : figure.series) {
    for (const auto& point : series.points) {
      if (has_surface || !std::isfinite(point.at(i)) || (logarithmic && point.at(i) <= 0)) continue;
      low = std::min(low, point.at(i));
      high = std::max(high, point.at(i));
    }
  }
  if (low > high) return "";
  const char* name = i == 0 ? "x" : "y";
  const Axis axis = logarithmic ? logarithmic_axis(low, high) : linear_axis(low, high);
  std::string lines = concat("set format ", name, " '", axis.format, "'\n");
  if (logarithmic) lines += concat("set logscale ", name, "\n");
  // A little room keeps the marks at the ends whole.
  const double room = logarithmic ? std::pow(axis.high, 0.02) / std::pow(axis.low, 0.02) : 1;
  if (logarithmic || has_surface)
    lines += concat("set ", name, "range [", exact_text(axis.low / room), ":", exact_text(axis.high * room),
                    "]\n");
  std::vector<std::string> ticks;
  std::ranges::transform(axis.ticks, std::back_inserter(ticks), number);
  return ticks.empty() ? lines : concat(lines, "set ", name, "tics (", join(ticks, ","), ")\n");
}

/// The levels enclose areas that grow evenly in width, however steep f is.
std::string level_lines(const Figure& figure) {
  constexpr std::size_t bands = 14;
  std::vector<double> values = figure.surface.values;
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  std::ranges::sort(values);
  if (values.empty() || values[0] == values.back()) return "";
  std::vector<std::string> levels;
  for (std::size_t k = 1; k < bands; ++k)
    levels.push_back(concat("1.0*", rounded_text(values[values.size() * k * k / (bands * bands)], 7)));
  return concat("set contour\nunset surface\nset cntrparam levels discrete ", join(levels, ","),
                "\nset table $levels\nsplot '", figure.name, ".dat' index ", 2 * figure.series.size(),
                "\nunset table\nset clip two\nunset grid\n");
}

/// The key stands below the plot, in as many columns as its longest entry allows.
Index key_rows(const Figure& figure) {
  constexpr double letter_width = 8, sample_width = 64;
  Index entries = 0, longest = 0;
  for (const Series& series : figure.series) {
    entries += series.title.empty() ? 0 : 1;
    longest = std::max(longest, std::min(longest_key, std::ssize(series.title)));
  }
  const auto columns =
      static_cast<Index>(width / (letter_width * static_cast<double>(longest) + sample_width));
  return std::max<Index>(1, (entries + columns - 1) / columns);
}

}  // namespace

// A block for each series, one for the marks of each, and a last one for the surface.
std::string gnuplot_data(const Figure& figure) {
  std::string lines;
  const auto add_block = [&](const std::string& heading, const Points& points) {
    lines += concat("# ", heading, "\n", points.empty() ? "NaN NaN\n" : "");
    for (const auto& [x, y] : points) lines += concat(number(x), " ", number(y), "\n");
    lines += "\n\n";
  };
  for (const Series& series : figure.series) add_block(text(series.title, 200), outline(series));
  for (std::size_t k = 0; k < figure.series.size(); ++k)
    add_block("marks", figure.series[k].kind == Kind::steps ? staggered_marks(figure, k) : Points());
  const std::vector<double>& values = figure.surface.values;
  for (std::size_t k = 0; k < values.size(); ++k) {
    const Vector x = figure.surface.point(k);
    lines +=
        concat(number(x[0]), " ", number(x[1]), " ", std::isfinite(values[k]) ? number(values[k]) : "NaN",
               (k + 1) % Surface::side == 0 ? "\n\n" : "\n");
  }
  return lines;
}

// Only the ticks may use gnuplot's markup, for their powers of ten.
std::string gnuplot_script(const Figure& figure) {
  const std::string levels = level_lines(figure);
  std::vector<std::string> plots;
  if (!levels.empty()) plots.emplace_back("$levels with lines lc rgb '#c4c4c4' lw 0.8 notitle");
  for (std::size_t k = 0; k < figure.series.size(); ++k) plots.push_back(plot(figure, k));
  const Index rows = key_rows(figure);
  const double key_height = key_row * (static_cast<double>(rows) + 0.5),
               height = height_without_key + key_height;
  const std::string note = figure.note.empty() ? "" : concat(R"(."\n".)", text(figure.note, 70));
  const std::vector<std::string> lines{
      "reset",
      "set encoding utf8",
      concat("set title ", text(figure.title, 66), note, " noenhanced"),
      concat("set xlabel ", text(figure.x_label, 66), " offset 0,0.7 noenhanced"),
      concat("set ylabel ", text(figure.y_label, 50), " noenhanced"),
      concat("set key at screen 0.5,", key_height / height, " center top vertical maxrows ", rows,
             " Left reverse samplen 3 noenhanced"),
      concat("set bmargin at screen ", (key_height + axis_height) / height),
      "set grid lc rgb '#dddddd' lw 0.6 dt 1",
      "set border 3 lc rgb '#555555'",
      "set tics nomirror out scale 0.6,0.3",
      concat(levels, axis_settings(figure, 0), axis_settings(figure, 1), figure.settings),
      concat("set terminal svg size ", width, ",", height,
             " dynamic enhanced font 'sans-serif,13' background '#ffffff'"),
      concat("set output '", figure.name, ".svg'"),
      concat("plot ", join(plots, ", \\\n  ")),
      "unset output",
      concat("set terminal pdfcairo size ", width / pixels_per_cm, "cm,", height / pixels_per_cm,
             "cm enhanced font 'sans-serif,10' linewidth 0.8 pointscale 0.85"),
      concat("set output '", figure.name, ".pdf'"),
      "replot",
      "unset output\n"};
  return join(lines, "\n");
}

}  // namespace ravine::detail
