#include <fmt/format.h>

#include "spec/expression_parser.hpp"
#include "spec/time.hpp"
#include "support/text.hpp"

namespace atest::syntax {
namespace {

///     statement := "specification" NAME | "period" duration | "horizon" duration
///                | ("input" | "output" | "parameter" | "signal")? TYPE? signal ("," signal)*
///                | ("const" TYPE? | "param") NAME "=" expression ("," NAME "=" expression)*
///                | "assume" expression | "hold" NAME duration | (NAME ("=" | ":="))? expression
///     signal    := NAME ("in" "[" expression "," expression "]")? ("=" expression)?
class StatementParser {
public:
    explicit StatementParser(const Source& source) : tokens_(source), parser_(tokens_, file_) {}

    File parse() {
        while (tokens_.peek().kind != TokenKind::end) {
            if (!tokens_.accept(";")) {
                statement();
            }
        }
        return std::move(file_);
    }

private:
    void statement() {
        refuse_ros();
        if (keyword("specification")) {
            file_.name = name().text;
        } else if (time_keyword("period")) {
            time_setting(file_.period, "period");
        } else if (time_keyword("horizon")) {
            time_setting(file_.horizon, "horizon");
        } else if (keyword("input")) {
            signals(Role::input);
        } else if (keyword("output")) {
            signals(Role::output);
        } else if (keyword("parameter")) {
            signals(Role::parameter);
        } else if (keyword("signal") || (type_here() && tokens_.at_name(1) && !tokens_.peek(1).starts_line)) {
            signals(std::nullopt);
        } else if (keyword("const")) {
            constants(Definition::Kind::constant);
        } else if (keyword("param")) {
            file_.breach_dialect = true;
            constants(Definition::Kind::param);
        } else if (keyword("assume")) {
            file_.assumptions.push_back(whole_expression());
        } else if (keyword("hold")) {
            file_.holds.push_back({name(), parser_.duration()});
        } else {
            definition();
        }
    }

    bool assignment_at(std::size_t ahead) const { return tokens_.at("=", ahead) || tokens_.at(":=", ahead); }

    /// The words that start statements stay usable as names.
    bool at_keyword(std::string_view word) const {
        return tokens_.at_word(word) && !assignment_at(1) && !tokens_.at("[", 1) &&
               (!parser_.declared(tokens_.peek().text) || parser_.operand_follows(1));
    }

    bool keyword(std::string_view word) {
        const bool found = at_keyword(word);
        if (found) {
            tokens_.take();
        }
        return found;
    }

    bool time_keyword(std::string_view word) {
        if (tokens_.at_word(word) && assignment_at(1) && tokens_.peek(2).kind == TokenKind::number) {
            fail_at(tokens_.source(), tokens_.peek(1).span, fmt::format("the {} is set without '='", word),
                    fmt::format("write: {} {} s", word, tokens_.peek(2).text));
        }
        return keyword(word);
    }

    void refuse_ros() const {
        if (at_keyword("import") || (at_keyword("from") && tokens_.at_word("import", 2)) || tokens_.at("@")) {
            fail_at(tokens_.source(), tokens_.peek().span, "ROS imports and topics are not supported",
                    "remove this line, and declare each field as a signal: input float req.value");
        }
    }

    void time_setting(std::optional<Duration>& setting, std::string_view word) {
        const Duration time = parser_.duration();
        if (setting) {
            fail_at(tokens_.source(), time.span, fmt::format("the {} is stated twice", word));
        }
        setting = time;
    }

    Name name() {
        const Token& token = tokens_.peek();
        if (!tokens_.at_name()) {
            tokens_.fail_expecting("a name");
        }
        if (token.kind == TokenKind::word && is_reserved(token.text)) {
            fail_at(tokens_.source(), token.span, fmt::format("'{}' is an operator", token.text),
                    fmt::format("to use it as a name, put it in backquotes: `{}`", token.text));
        }
        tokens_.take();
        return {token.text, token.span};
    }

    Name new_name() {
        const Name result = name();
        parser_.declare(result.text);
        return result;
    }

    std::optional<ValueType> type_here() const {
        if (tokens_.at_word("float") || tokens_.at_word("double") || tokens_.at_word("real")) {
            return ValueType::real;
        }
        if (tokens_.at_word("int") || tokens_.at_word("long")) {
            return ValueType::integer;
        }
        return tokens_.at_word("bool") ? std::optional(ValueType::boolean) : std::nullopt;
    }

    ValueType optional_type() {
        const bool name_follows = tokens_.at_name(1) && !tokens_.peek(1).starts_line &&
                                  !(tokens_.at_word("in", 1) && tokens_.at("[", 2));
        const auto type = type_here();
        if (!name_follows && !type) {
            return ValueType::real;
        }
        if (!type) {
            tokens_.fail_expecting("a type", "the types are float, int and bool");
        }
        tokens_.take();
        return *type;
    }

    void signals(std::optional<Role> role) {
        if (tokens_.at_word("signal") && parser_.operand_follows(1) && !tokens_.at_word("in", 1)) {
            tokens_.take();  // Breach's `input signal x`
        }
        const ValueType type = optional_type();
        do {
            SignalDeclaration signal{.name = new_name(), .role = role, .type = type};
            range(signal);
            file_.signals.push_back(signal);
            if (tokens_.accept("=")) {
                initialiser(signal);
            }
        } while (tokens_.accept(","));
    }

    void range(SignalDeclaration& signal) {
        if (tokens_.at("[")) {
            tokens_.fail_expecting("'in' before a range",
                                   "a name with brackets in it goes in backquotes: `x[1]`");
        }
        if (!tokens_.at_word("in") || (tokens_.peek().starts_line && !tokens_.at("[", 1))) {
            return;
        }
        tokens_.take();
        tokens_.expect("[");
        signal.low = parser_.expression(Precedence::sum);
        if (!tokens_.accept(":")) {
            tokens_.expect(",");
        }
        signal.high = parser_.expression(Precedence::sum);
        tokens_.expect("]");
    }

    /// RTAMT's `float b = 2` and `output float out = always p`.
    void initialiser(const SignalDeclaration& signal) {
        const Expression* body = parser_.expression();
        const Expression* magnitude = body->is(TermKind::negate) ? body->left : body;
        const bool number = magnitude->kind == Expression::Kind::number;
        if (number) {
            file_.warnings.push_back(
                {Severity::warning, body->span,
                 fmt::format("{} is read as a {}", in_quotes(signal.name.text),
                             signal.role ? "signal, and this value is ignored" : "constant"),
                 "declare a constant with 'const', and a signal without a value"});
        }
        if (!number || !signal.role) {
            file_.definitions.push_back({number ? Definition::Kind::constant : Definition::Kind::expression,
                                         signal.name, body, tokens_.span_from(signal.name.span)});
        }
    }

    void constants(Definition::Kind kind) {
        const ValueType type = optional_type();
        do {
            const Name constant = new_name();
            tokens_.expect("=");
            const Expression* body = parser_.expression(Precedence::sum);
            file_.definitions.push_back({kind, constant, body, tokens_.span_from(constant.span), type});
        } while (tokens_.accept(","));
    }

    void definition() {
        const SourceSpan start = tokens_.peek().span;
        Name defined{.span = start};
        if (tokens_.at_name() && assignment_at(1)) {
            defined = new_name();
            file_.breach_dialect = tokens_.take().text == ":=" || file_.breach_dialect;
        }
        const Expression* body = whole_expression();
        file_.definitions.push_back({Definition::Kind::expression, defined, body, tokens_.span_from(start)});
    }

    /// What follows a formula on its line is more likely a slip than a second formula.
    const Expression* whole_expression() {
        const Expression* body = parser_.expression();
        const Token& next = tokens_.peek();
        if (next.starts_line || next.kind == TokenKind::end || tokens_.at(";") ||
            (tokens_.at_name() && assignment_at(1))) {
            return body;
        }
        std::string hint = suggestion(next.text, operator_words());
        if (body->kind == Expression::Kind::name && !parser_.declared(body->name) && hint.empty()) {
            std::vector<std::string> words = operator_words();
            words.insert(words.end(), {"specification", "period", "horizon", "input", "output", "parameter",
                                       "const", "assume", "hold", "float"});
            fail_at(tokens_.source(), body->span, fmt::format("unknown keyword {}", in_quotes(body->name)),
                    suggestion(body->name, words));
        }
        tokens_.fail_expecting("an operator or the end of the formula", std::move(hint));
    }

    File file_;
    TokenCursor tokens_;
    ExpressionParser parser_;
};

}  // namespace

File parse_file(const Source& source) {
    return StatementParser(source).parse();
}

}  // namespace atest::syntax
