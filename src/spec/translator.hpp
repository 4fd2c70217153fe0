#pragma once

#include <unordered_map>

#include "spec/graph_builder.hpp"
#include "spec/parse.hpp"
#include "spec/scope.hpp"

namespace atest {

/// Turns expressions as written into the terms and formulas of a specification. Throws InputError.
class Translator {
public:
    Translator(const Scope& scope, const ParseOptions& options, Specification& spec, GraphBuilder& graph)
        : scope_(scope), options_(options), spec_(spec), graph_(graph) {}

    FormulaId formula(const syntax::Expression& expression);
    /// The value of an expression without signals.
    double number(const syntax::Expression& expression);
    double seconds(const syntax::Duration& duration);
    /// `what` names the time in a message: "the horizon".
    std::size_t samples(double seconds, SourceSpan span, std::string_view what, std::size_t limit) const;

    /// Each definition is translated once, however often it is used.
    FormulaId formula_of(const syntax::Definition& definition);
    TermId term_of(const syntax::Definition& definition);
    bool is_number(const syntax::Definition& definition);
    bool is_used(const syntax::Definition& definition) { return definitions_[&definition].used; }

private:
    struct Translation {
        std::optional<TermId> term;
        std::optional<FormulaId> formula;
        std::optional<bool> is_number;
        bool used = false;
        bool open = false;  ///< being translated, so that a use now is circular
    };
    class Descent;

    TermId term(const syntax::Expression& expression);
    TermId arithmetic(const syntax::Expression& expression);
    TermId named_term(const syntax::Expression& name);
    TermId sampled_term(const syntax::Expression& sampled);
    std::optional<double> given_value(std::string_view name) const;
    std::ptrdiff_t offset_of(const syntax::Expression& sampled);
    std::ptrdiff_t furthest_offset(const syntax::Expression& expression);

    FormulaId operation(const syntax::Expression& expression);
    FormulaId comparison(const syntax::Expression& expression);
    FormulaId number_as_formula(const syntax::Expression& expression);
    Window window(const syntax::Interval* interval);

    bool is_number(const syntax::Expression& expression);
    const syntax::Definition* use(const syntax::Expression& name);
    [[noreturn]] void fail_as_unknown(const syntax::Expression& name) const;

    const Scope& scope_;
    const ParseOptions& options_;
    Specification& spec_;
    GraphBuilder& graph_;
    std::unordered_map<const syntax::Definition*, Translation> definitions_;
    std::size_t depth_ = 0;
    std::ptrdiff_t ahead_ = 0;  ///< samples by which the comparison in hand is put off, for `x[t + 1]`
};

/// Guards the recursion against endless depth and, within a definition, against circles.
class Translator::Descent {
public:
    Descent(Translator& translator, SourceSpan span);
    Descent(Translator& translator, const syntax::Definition& definition);
    Descent(const Descent&) = delete;
    Descent& operator=(const Descent&) = delete;
    ~Descent();

private:
    Translator& translator_;
    Translation* opened_ = nullptr;
};

}  // namespace atest
