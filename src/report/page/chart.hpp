#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "spec/specification.hpp"

/// Charts as inline SVG, styled by the page.
namespace atest::page {

constexpr double chart_width = 1000;
constexpr double chart_left = 60;
constexpr double chart_right = 940;

/// Maps values to coordinates. A range without width lands in the middle.
struct Axis {
    Range values;
    double start = chart_left;
    double end = chart_right;

    double operator()(double value) const;
};

struct Point {
    double x = 0;
    double y = 0;
};

/// A few round values within the range, at least `resolution` apart.
std::vector<double> ticks(Range range, double resolution);

/// The positions to draw so that the line keeps its shape: both ends, and the lowest and highest value of
/// each of so many stretches. In rising order.
std::vector<std::size_t> thinned(std::span<const double> values, std::size_t stretches);

/// `stepped` holds each value until the next point.
std::string chart_line(std::span<const Point> points, bool stepped, std::string_view style);
std::string chart_text(Point at, std::string_view style, std::string_view text);
std::string chart_box(Point corner, Point size, std::string_view style, std::string_view tooltip = {});

/// Grid lines and their labels: upright ones for the x axis, level ones for the y axis.
std::string x_grid(const Axis& x, const Axis& y, std::string_view unit, double resolution = 1);
std::string y_grid(const Axis& x, const Axis& y, std::string_view unit);

std::string chart(double height, std::string_view description, std::string_view html);

}  // namespace atest::page
