#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "coverage/goals.hpp"
#include "spec/parse.hpp"
#include "spec/queries.hpp"

namespace atest::testing {

inline const std::string paper_requirement =
    "always (historically[0,1] (a >= 4) implies"
    " ((b <= 0 and eventually[0,1] (c >= 4)) or (b > 0 and eventually[0,1] (d >= 6))))";

/// Over the inputs a and b in [-10, 10] and the outputs c and d.
inline Specification spec_with(const std::string& text) {
    return parse_specification(
        {"test.stl",
         "input float a in [-10, 10]\ninput float b in [-10, 10]\noutput float c\noutput float d\n" + text});
}

inline const GoalOptions obligations_only{.criteria = {Criterion::obligation}};

using Columns = std::map<std::string, std::vector<double>>;

/// Signals that are not given are 0.
inline Trace trace_with(const Specification& spec, const Columns& columns) {
    Trace trace(spec.signals.size(), columns.begin()->second.size());
    for (const auto& [name, values] : columns) {
        std::copy(values.begin(), values.end(), trace[find_signal(spec, name).value()].begin());
    }
    return trace;
}

using Ids = std::set<std::string>;

template <class Predicate>
Ids ids_where(const Goals& goals, Predicate predicate) {
    Ids ids;
    for (std::size_t index = 0; index < goals.size(); ++index) {
        if (predicate(goals[id_at<GoalId>(index)])) {
            ids.insert(goals.stable_id(id_at<GoalId>(index)));
        }
    }
    return ids;
}

inline GoalId goal_named(const Goals& goals, const std::string& id) {
    for (std::size_t index = 0; index < goals.size(); ++index) {
        if (goals.stable_id(id_at<GoalId>(index)) == id) {
            return id_at<GoalId>(index);
        }
    }
    throw std::invalid_argument("no goal " + id);
}

inline Ids ids_met(Goals& goals, const Trace& trace) {
    Observation observation;
    goals.observe(trace, observation);
    Ids ids;
    for (const Hit& hit : observation.hits) {
        ids.insert(goals.stable_id(hit.goal));
    }
    return ids;
}

}  // namespace atest::testing
