#pragma once

#include <array>
#include <string_view>

#include "search/search.hpp"
#include "suite/suite.hpp"

/// How files and options spell the values of enumerations, in their order. Stored files depend on these.
namespace atest {

template <class... Names>
constexpr std::array<std::string_view, sizeof...(Names)> spelled(Names... names) {
    return {names...};
}

constexpr auto spellings(Verdict /*tag*/) {
    return spelled("pass", "fail", "inconclusive");
}
constexpr auto spellings(Criterion /*tag*/) {
    return spelled("location", "transition", "case", "obligation");
}
constexpr auto spellings(GoalStatus /*tag*/) {
    return spelled("covered", "infeasible", "not reached");
}
constexpr auto spellings(LocationKind /*tag*/) {
    return spelled("holds", "satisfied", "pending", "violated");
}
constexpr auto spellings(FaultKind /*tag*/) {
    return spelled("crash", "exit", "error", "not finite", "timeout");
}
constexpr auto spellings(Confirmation /*tag*/) {
    return spelled("not replayed", "reproduced", "not reproduced");
}
constexpr auto spellings(Strategy /*tag*/) {
    return spelled("adaptive", "paper", "random", "pso");
}
constexpr auto spellings(StopReason /*tag*/) {
    return spelled("complete", "budget", "time", "stall", "exhausted", "model fails", "interrupted");
}

template <class Enum>
constexpr std::string_view spelling(Enum value) {
    return spellings(value).at(index_of(value));
}

}  // namespace atest
