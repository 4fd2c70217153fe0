#pragma once

#include <unordered_set>

#include "spec/lexer.hpp"
#include "spec/syntax.hpp"

namespace atest::syntax {

/// Formulas and terms share one grammar, by precedence climbing over the table of operators:
///
///     expression := operand (INFIX interval? expression)*
///     operand    := NUMBER | NAME | NAME "[" "t" offset? "]" | "true" | "false" | "(" expression ")"
///                 | FUNCTION "(" expression ("," expression)* ")" | PREFIX interval? expression
///                 | "|" expression "|"
///     interval   := "[" duration ("," | ":") (duration "]" | "inf" (")" | "]"))
///     duration   := expression UNIT?
class ExpressionParser {
public:
    ExpressionParser(TokenCursor& tokens, File& file) : tokens_(tokens), file_(file) {}

    Expression* expression(Precedence loosest = Precedence::exclusive_or);
    Duration duration();

    /// From now on the word is a name wherever it can be one, even if it also spells an operator, like `F`.
    void declare(std::string_view name) { declared_.insert(name); }
    bool declared(std::string_view name) const { return declared_.contains(name); }

    /// Whether an operand, and no infix operator, starts that far ahead on the same line.
    bool operand_follows(std::size_t ahead) const;

private:
    const Operator* operator_at(Fixity fixity, std::size_t ahead = 0) const;
    const Operator* infix_operator() const;
    bool at_sampled() const;

    Expression* operand(Precedence loosest);
    Expression* bracketed();
    Expression* prefixed(const Operator& op, Precedence loosest);
    Expression* call(const Operator& op);
    Expression* name();
    Expression* sampled();
    const Interval* interval(const Operator& op);
    Expression* add(Expression expression, SourceSpan start);

    TokenCursor& tokens_;
    File& file_;
    std::unordered_set<std::string_view> declared_;
    std::size_t depth_ = 0;
};

}  // namespace atest::syntax
