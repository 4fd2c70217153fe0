#include "solver/dependences.hpp"

#include <algorithm>
#include <utility>

namespace atest::smt {

namespace {

/// A group this small is cheaper to enumerate than to take apart.
constexpr std::size_t small_group = 6;
constexpr std::size_t most_combinations = 2'048;
constexpr std::size_t most_pairs = 2'000;
/// After Z3 has failed to decide this many groups, the remaining non-linear ones are taken to be free.
constexpr std::size_t most_failures = 4;

Cube cube_of(const std::vector<FormulaId>& comparisons, const std::vector<bool>& values) {
    Cube cube;
    for (std::size_t k = 0; k < comparisons.size(); ++k) {
        cube.push_back({comparisons[k], values[k]});
    }
    return cube;
}

}  // namespace

std::vector<Dependence> DependenceFinder::find(std::span<const FormulaId> comparisons) {
    for (Group& group : linked_groups(comparisons)) {
        analyse(std::move(group));
    }
    return std::move(found_);
}

void DependenceFinder::analyse(Group group) {
    if (group.size() > small_group && detach(group)) {
        for (Group& part : linked_groups(group)) {
            analyse(std::move(part));
        }
    } else if (auto dependence = enumerate(group)) {
        keep(std::move(*dependence));
    } else if (group.size() > 2) {
        analyse_pairs(group);
    }
}

/// The fallback for a group that cannot be enumerated. It misses conflicts of three comparisons or more.
void DependenceFinder::analyse_pairs(const Group& group) {
    std::set<Group> pairs;
    for (const auto& [variable, linked] : users(group)) {
        for (std::size_t second = 0; second < linked.size() && pairs.size() < most_pairs; ++second) {
            for (std::size_t first = 0; first < second; ++first) {
                pairs.insert({linked[first], linked[second]});
            }
        }
    }
    for (const Group& pair : pairs) {
        analyse(pair);
    }
}

std::map<Variable, DependenceFinder::Group> DependenceFinder::users(std::span<const FormulaId> comparisons) {
    std::map<Variable, Group> result;
    for (const FormulaId comparison : comparisons) {
        for (const Variable variable : encoding_.encode(comparison).variables) {
            result[variable].push_back(comparison);
        }
    }
    return result;
}

std::vector<DependenceFinder::Group> DependenceFinder::linked_groups(std::span<const FormulaId> comparisons) {
    std::map<Variable, Group> unvisited = users(comparisons);
    std::set<FormulaId> placed;
    std::vector<Group> groups;
    for (const FormulaId start : comparisons) {
        if (!placed.insert(start).second) {
            continue;
        }
        Group group{start};
        for (std::size_t next = 0; next < group.size(); ++next) {
            for (const Variable variable : encoding_.encode(group[next]).variables) {
                std::ranges::copy_if(std::exchange(unvisited[variable], {}), std::back_inserter(group),
                                     [&](FormulaId linked) { return placed.insert(linked).second; });
            }
        }
        std::ranges::sort(group);
        groups.push_back(std::move(group));
    }
    return groups;
}

/// Removes the comparisons that a variable of their own can steer whatever the other variables are, such as
/// each of `x1 > y`, `x2 > y`, ... They are independent of the rest, though they share a variable with it.
bool DependenceFinder::detach(Group& group) {
    const std::size_t size_before = group.size();
    for (auto [variable, own] : users(group)) {
        std::erase_if(own,
                      [&](FormulaId comparison) { return !std::ranges::binary_search(group, comparison); });
        if (own.empty() || own.size() > small_group) {
            continue;
        }
        auto dependence = enumerate(own);
        if (dependence && decided_by(variable, *dependence)) {
            std::erase_if(group, [&](FormulaId comparison) {
                return std::ranges::binary_search(dependence->comparisons, comparison);
            });
            keep(std::move(*dependence));
        }
    }
    return group.size() < size_before;
}

bool DependenceFinder::decided_by(Variable variable, const Dependence& dependence) {
    z3::expr_vector steering(encoding_.context());
    steering.push_back(encoding_.constant(variable));
    return std::ranges::all_of(dependence.combinations, [&](const std::vector<bool>& values) {
        const Encoded cube = encoding_.encode(cube_of(dependence.comparisons, values));
        if (!cube.plain) {
            return false;
        }
        const auto possible =
            prover_.project(cube.value && encoding_.bounds({variable}, Domain::types), steering);
        return possible && prover_.satisfiable(
                               encoding_.within(cube.with_value(!*possible), Domain::types)) == Answer::no;
    });
}

std::optional<Dependence> DependenceFinder::enumerate(const Group& group) {
    Encoded anything(encoding_.context().bool_val(true));
    for (const FormulaId comparison : group) {
        anything.depend_on(encoding_.encode(comparison));
    }
    if (!anything.linear && failures_ >= most_failures) {
        return std::nullopt;
    }
    Dependence dependence{group, {}};
    Query query(prover_, encoding_.within(anything, Domain::types));
    Answer more = query.check();
    for (; more == Answer::yes && dependence.combinations.size() < most_combinations; more = query.check()) {
        std::vector<bool>& values = dependence.combinations.emplace_back();
        for (const FormulaId comparison : group) {
            values.push_back(query.value_of(encoding_.encode(comparison).value).is_true());
        }
        query.add(!encoding_.encode(cube_of(group, values)).value);
    }
    if (more != Answer::no) {
        ++failures_;
        return std::nullopt;
    }
    return dependence;
}

void DependenceFinder::keep(Dependence dependence) {
    const std::size_t count = dependence.comparisons.size();
    const bool free = count < 32 && dependence.combinations.size() == std::size_t{1} << count;
    if (!free) {
        found_.push_back(std::move(dependence));
    }
}

}  // namespace atest::smt
