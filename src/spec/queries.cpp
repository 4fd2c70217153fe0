#include "spec/queries.hpp"

#include <algorithm>
#include <unordered_set>

namespace atest {
namespace {

/// Takes time in proportion to what it finds, however large the specification is.
template <class Id>
std::vector<Id> nodes_below(const Specification& spec, std::span<const Id> roots) {
    std::vector<Id> found;
    std::unordered_set<Id> seen;
    const auto visit = [&](Id id) {
        if (seen.insert(id).second) {
            found.push_back(id);
        }
    };
    std::ranges::for_each(roots, visit);
    for (std::size_t next = 0; next < found.size(); ++next) {
        const auto& node = spec[found[next]];
        if (operand_count(node.kind) > 0) {
            visit(node.left);
        }
        if (operand_count(node.kind) > 1) {
            visit(node.right);
        }
    }
    std::ranges::sort(found);
    return found;
}

}  // namespace

std::optional<SignalId> find_signal(const Specification& spec, std::string_view name) {
    const auto found = std::ranges::find(spec.signals, name, &Signal::name);
    if (found == spec.signals.end()) {
        return std::nullopt;
    }
    return id_at<SignalId>(static_cast<std::size_t>(found - spec.signals.begin()));
}

std::vector<std::string> signal_names(const Specification& spec) {
    std::vector<std::string> names(spec.signals.size());
    std::ranges::transform(spec.signals, names.begin(), &Signal::name);
    return names;
}

std::vector<SignalId> signals_with_role(const Specification& spec, Role role) {
    std::vector<SignalId> found;
    for (std::size_t index = 0; index < spec.signals.size(); ++index) {
        if (spec.signals[index].role == role) {
            found.push_back(id_at<SignalId>(index));
        }
    }
    return found;
}

std::vector<FormulaId> subformulas(const Specification& spec, std::span<const FormulaId> roots) {
    return nodes_below(spec, roots);
}

std::vector<TermId> subterms(const Specification& spec, std::span<const FormulaId> formulas) {
    std::vector<TermId> sides;
    for (const FormulaId id : formulas) {
        if (spec[id].kind == FormulaKind::comparison) {
            sides.insert(sides.end(), {spec[id].lhs, spec[id].rhs});
        }
    }
    return nodes_below<TermId>(spec, sides);
}

std::vector<FormulaId> comparisons_in(const Specification& spec, FormulaId formula) {
    std::vector<FormulaId> found = subformulas(spec, {&formula, 1});
    std::erase_if(found, [&](FormulaId id) { return spec[id].kind != FormulaKind::comparison; });
    return found;
}

std::vector<SignalId> signals_in(const Specification& spec, FormulaId formula) {
    std::vector<SignalId> found;
    for (const TermId term : subterms(spec, comparisons_in(spec, formula))) {
        if (spec[term].kind == TermKind::signal) {
            found.push_back(spec[term].signal);
        }
    }
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

bool mentions_output(const Specification& spec, FormulaId formula) {
    return std::ranges::any_of(signals_in(spec, formula),
                               [&](SignalId id) { return spec[id].role == Role::output; });
}

}  // namespace atest
