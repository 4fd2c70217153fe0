#include "solver/guard.hpp"

#include "spec/print.hpp"

namespace atest {

std::string to_text(const Specification& spec, const Cube& cube) {
    std::string text;
    for (const Literal& literal : cube) {
        text += (text.empty() ? "" : " and ") + literal_text(spec, literal.comparison, literal.positive);
    }
    return cube.empty() ? "true" : text;
}

std::string to_text(const Specification& spec, const Guard& guard) {
    std::string text;
    for (const Cube& cube : guard.cases) {
        const bool bracketed = cube.size() > 1 && guard.cases.size() > 1;
        text += text.empty() ? "" : " or ";
        text += bracketed ? "(" + to_text(spec, cube) + ")" : to_text(spec, cube);
    }
    return guard.cases.empty() ? "false" : text;
}

}  // namespace atest
