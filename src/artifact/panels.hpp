// Bars and lines on a pair of axes, in SVG.
#pragma once

#include "couplet/trusted/lang/term.hpp"

namespace couplet::artifact {

struct Series {
  std::string name;
  /// It may end early, and has a gap where one is not a number.
  std::vector<double> values = {};
};

/// A point that is ringed.
struct Mark {
  std::size_t slot;
  double value;
  std::string label = {};
  bool is_fault = false;
};

/// Two series over the same slots.
struct Panel {
  std::string title;
  std::string x_label;
  std::string y_label;
  bool bars = false;
  std::vector<std::string> slots = {};
  lang::Pair<Series> series = {};
  /// More of the same, which are drawn faintly.
  std::vector<lang::Pair<Series>> behind = {};
  std::vector<Mark> marks = {};
};

/// One above the other.
std::string drawn(const std::vector<Panel>& panels);

}  // namespace couplet::artifact
