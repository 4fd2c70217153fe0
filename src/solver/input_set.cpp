#include "solver/input_set.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "spec/queries.hpp"

namespace atest::smt {

namespace {

/// Writes Z3's linear arithmetic in the specification language.
class RegionPrinter {
public:
    RegionPrinter(Encoding& encoding, const Encoded& region) {
        for (const Variable variable : region.variables) {
            std::string name = encoding.spec()[variable.signal].name;
            for (std::size_t step = 0; step < variable.delay; ++step) {
                name = fmt::format("prev({})", name);
            }
            names_[encoding.constant(variable).decl().name().str()] = name;
        }
    }

    /// Empty if the formula has an operator that the language lacks, or is too long to read.
    std::optional<std::string> print(const z3::expr& formula) {
        const std::string result = text(formula, true, loosest);
        return readable_ ? std::optional(result) : std::nullopt;
    }

private:
    enum Precedence { loosest, disjunction, conjunction, comparison, sum, product };
    static constexpr std::size_t most_operators = 200;

    std::string joined(const z3::expr& parent, bool positive, std::string_view symbol, Precedence own,
                       Precedence outer) {
        std::vector<std::string> operands;
        for (unsigned k = 0; k < parent.num_args(); ++k) {
            operands.push_back(text(parent.arg(k), positive, own));
        }
        const std::string result = fmt::format("{}", fmt::join(operands, symbol));
        return own < outer ? "(" + result + ")" : result;
    }

    std::string text(const z3::expr& node, bool positive, Precedence outer) {
        readable_ = readable_ && ++operators_ <= most_operators;
        if (!readable_) {
            return "";
        }
        if (node.is_numeral()) {
            return fmt::format("{}", to_double(node));
        }
        const auto relation = [&](std::string_view symbol, std::string_view opposite) {
            readable_ = readable_ && node.arg(0).is_arith();
            return joined(node, true, positive ? symbol : opposite, comparison, outer);
        };
        switch (const Z3_decl_kind kind = node.decl().decl_kind()) {
            case Z3_OP_TRUE:
            case Z3_OP_FALSE:
                return (kind == Z3_OP_TRUE) == positive ? "true" : "false";
            case Z3_OP_NOT:
                return text(node.arg(0), !positive, outer);
            case Z3_OP_AND:
            case Z3_OP_OR:
                return (kind == Z3_OP_AND) == positive ? joined(node, positive, " and ", conjunction, outer)
                                                       : joined(node, positive, " or ", disjunction, outer);
            case Z3_OP_LE:
                return relation(" <= ", " > ");
            case Z3_OP_GE:
                return relation(" >= ", " < ");
            case Z3_OP_EQ:
                return relation(" == ", " != ");
            case Z3_OP_ADD:
                return joined(node, true, " + ", sum, outer);
            case Z3_OP_MUL:
                return joined(node, true, " * ", product, outer);
            case Z3_OP_TO_REAL:
                return text(node.arg(0), true, outer);
            default:
                const auto name = names_.find(node.decl().name().str());
                readable_ = name != names_.end();
                return readable_ ? name->second : "";
        }
    }

    std::map<std::string, std::string> names_;
    std::size_t operators_ = 0;
    bool readable_ = true;
};

/// Drops the literals that mention an output, and then the cases that others include.
Guard without_outputs(const Specification& spec, Guard guard) {
    for (Cube& cube : guard.cases) {
        std::erase_if(cube,
                      [&](const Literal& literal) { return mentions_output(spec, literal.comparison); });
        std::ranges::sort(cube);
    }
    std::ranges::stable_sort(guard.cases, {}, &Cube::size);
    Guard result;
    for (const Cube& cube : guard.cases) {
        if (std::ranges::none_of(result.cases,
                                 [&](const Cube& kept) { return std::ranges::includes(cube, kept); })) {
            result.cases.push_back(cube);
        }
    }
    return result;
}

/// Drops each literal that makes no difference to the guard as a whole.
Guard widened(Guard guard, const std::function<bool(const Guard&)>& is_right) {
    constexpr std::size_t most_cases = 16;
    for (std::size_t index = 0; index < guard.cases.size() && guard.cases.size() <= most_cases; ++index) {
        for (std::size_t position = guard.cases[index].size(); position-- > 0;) {
            Guard wider = guard;
            wider.cases[index].erase(wider.cases[index].begin() + static_cast<std::ptrdiff_t>(position));
            if (is_right(wider)) {
                guard = std::move(wider);
            }
        }
    }
    return guard;
}

}  // namespace

std::optional<std::string> describe_input_set(Encoding& encoding, Prover& prover, Forcing& forcing,
                                              const Guard& guard, Outputs outputs) {
    const Specification& spec = encoding.spec();
    const Guard direct = forcing.input_cases(guard);
    const Encoded region =
        direct.cases.size() == guard.cases.size() ? encoding.encode(guard) : forcing.region(guard, outputs);
    if (!region.exact) {
        return direct.cases.size() == guard.cases.size() ? std::optional(to_text(spec, guard)) : std::nullopt;
    }
    const auto is_right = [&](const Guard& candidate) {
        Encoded difference = encoding.encode(candidate);
        difference.depend_on(region);
        difference.value = difference.value != region.value;
        return prover.satisfiable(encoding.within(difference, Domain::declared)) == Answer::no;
    };
    for (const Guard& candidate : {direct, without_outputs(spec, guard)}) {
        if (is_right(candidate)) {
            return to_text(spec, without_outputs(spec, widened(candidate, is_right)));
        }
    }
    return RegionPrinter(encoding, region).print(prover.tidied(region.value));
}

}  // namespace atest::smt
