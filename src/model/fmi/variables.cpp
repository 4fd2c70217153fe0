#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <sstream>
#include <unordered_map>
#include <unordered_set>

#include "model/fmi/xml.hpp"

namespace atest {
namespace {

constexpr std::size_t most_elements = 2'000'000;
constexpr std::size_t most_name_bytes = std::size_t{256} << 20U;
constexpr std::size_t most_choices = 256;
/// Exporters write the limits of the C type where they mean "no limit".
constexpr double unlimited_real = 1e30;
constexpr double unlimited_integer = std::numeric_limits<std::int32_t>::max();

std::uint32_t whole_number(pugi::xml_attribute attribute, std::string_view what) {
    const double number = xml_number(attribute.value(), what);
    if (!(number >= 0 && number <= std::numeric_limits<std::uint32_t>::max()) ||
        number != std::floor(number)) {
        bad_description(fmt::format("'{}' must be a whole number below 2^32, not {}", what, number));
    }
    return static_cast<std::uint32_t>(number);
}

std::vector<double> number_list(pugi::xml_attribute attribute) {
    std::vector<double> numbers;
    std::istringstream words(attribute.value());
    for (std::string word; words >> word;) {
        numbers.push_back(xml_number(word, attribute.name()));
    }
    return numbers;
}

/// Empty for strings, binaries and whatever else holds no number.
std::optional<FmiType> type_of(std::string_view element, int version) {
    if (element == "Real") {
        return FmiType::float64;
    }
    if (element == "Integer" || element == "Enumeration") {
        return version == 2 ? FmiType::int32 : FmiType::int64;
    }
    for (std::size_t index = 0; index <= index_of(FmiType::boolean); ++index) {
        const auto type = id_at<FmiType>(index);
        if (element == fmi3_name(type) && (version == 3 || type == FmiType::boolean)) {
            return type;
        }
    }
    return std::nullopt;
}

ValueType value_type_of(FmiType type) {
    if (type == FmiType::float32 || type == FmiType::float64) {
        return ValueType::real;
    }
    return type == FmiType::boolean ? ValueType::boolean : ValueType::integer;
}

/// "[2,1]" for the element at `index`, counted row by row; nothing for a scalar.
std::string subscript(std::size_t index, const std::vector<std::size_t>& sizes) {
    std::vector<std::size_t> along(sizes.size());
    for (std::size_t axis = sizes.size(); axis-- > 0; index /= sizes[axis]) {
        along[axis] = index % sizes[axis] + 1;
    }
    return sizes.empty() ? "" : fmt::format("[{}]", fmt::join(along, ","));
}

/// The XML that describes one variable.
struct VariableNodes {
    pugi::xml_node general;
    pugi::xml_node typed;  ///< the same in FMI 3.0
    pugi::xml_node declared_type;

    std::string_view text(const char* name) const { return general.attribute(name).value(); }

    /// A limit that is no number, or too large for one, is no limit.
    std::optional<double> limit(const char* name) const {
        const pugi::xml_attribute own = typed.attribute(name);
        return parse_number(trimmed((own ? own : declared_type.attribute(name)).value()));
    }
};

void restrict_to_items(const VariableNodes& nodes, ModelSignal& signal) {
    std::vector<double> values;
    for (const pugi::xml_node item : nodes.declared_type.children("Item")) {
        const double value = xml_number(item.attribute("value").value(), "value");
        if (std::isfinite(value) && value >= nodes.limit("min").value_or(value) &&
            value <= nodes.limit("max").value_or(value)) {
            values.push_back(value);
        }
    }
    if (!values.empty()) {
        std::ranges::sort(values);
        signal.range = Range{values.front(), values.back()};
        if (signal.range->width() >= static_cast<double>(values.size()) && values.size() <= most_choices) {
            signal.choices = values;
        }
    }
}

std::optional<Range> declared_range(const VariableNodes& nodes, ValueType type) {
    if (type == ValueType::boolean) {
        return Range{0, 1};
    }
    const double unlimited = type == ValueType::real ? unlimited_real : unlimited_integer;
    const bool is_unsigned = std::string_view(nodes.typed.name()).starts_with("UInt");
    const Range range{nodes.limit("min").value_or(is_unsigned ? 0 : -unlimited),
                      nodes.limit("max").value_or(unlimited)};
    const bool usable = -unlimited < range.low && range.low <= range.high && range.high < unlimited;
    return usable ? std::optional(range) : std::nullopt;
}

class VariableReader {
public:
    VariableReader(pugi::xml_node root, FmuDescription& description)
        : root_(root), description_(description) {}

    void read() {
        for (const pugi::xml_node type : root_.child("TypeDefinitions").children()) {
            types_.emplace(type.attribute("name").value(), version() == 2 ? typed_child(type) : type);
        }
        const pugi::xml_node list = root_.child("ModelVariables");
        if (version() == 3) {
            survey(list);
        }
        std::uint32_t position = 0;
        for (const pugi::xml_node node : list.children()) {
            position += node.type() == pugi::node_element ? 1 : 0;
            read_variable(node, position);
        }
        read_dependencies(root_.child("ModelStructure"));
    }

private:
    int version() const { return description_.version; }

    pugi::xml_node typed_child(pugi::xml_node node) const {
        return node.find_child(
            [&](pugi::xml_node child) { return type_of(child.name(), version()).has_value(); });
    }

    /// An array may come before the variable that gives its size.
    void survey(pugi::xml_node list) {
        if (list.child("Clock")) {
            throw UnusableModel(
                "this FMU has clocks, which atest does not drive\nexport the model without clocks");
        }
        for (const pugi::xml_node node : list.children()) {
            if (const pugi::xml_attribute reference = node.attribute("valueReference")) {
                starts_.emplace(whole_number(reference, "valueReference"), node.attribute("start"));
            }
            for (const pugi::xml_node dimension : node.children("Dimension")) {
                if (const pugi::xml_attribute reference = dimension.attribute("valueReference")) {
                    array_sizes_.insert(whole_number(reference, "valueReference"));
                }
            }
        }
    }

    std::vector<std::size_t> dimensions_of(pugi::xml_node node) {
        std::vector<std::size_t> sizes;
        for (const pugi::xml_node dimension : node.children("Dimension")) {
            const pugi::xml_attribute reference = dimension.attribute("valueReference");
            const pugi::xml_attribute size =
                reference ? starts_[whole_number(reference, "valueReference")] : dimension.attribute("start");
            sizes.push_back(whole_number(size, "the size of a Dimension"));
        }
        return sizes;
    }

    void read_variable(pugi::xml_node node, std::uint32_t position) {
        VariableNodes nodes{node, version() == 2 ? typed_child(node) : node};
        const std::optional<FmiType> type = type_of(nodes.typed.name(), version());
        if (!type) {
            return;
        }
        if (const auto declared = types_.find(nodes.typed.attribute("declaredType").value());
            declared != types_.end()) {
            nodes.declared_type = declared->second;
        }
        const std::vector<std::size_t> sizes = dimensions_of(node);
        FmuVariable variable{.name = std::string(nodes.text("name")),
                             .reference = whole_number(node.attribute("valueReference"), "valueReference"),
                             .type = *type,
                             .start = start_values(nodes, sizes),
                             .structural = nodes.text("causality") == "structuralParameter",
                             .input = nodes.text("causality") == "input"};
        ModelSignal signal = signal_of(nodes, variable);
        // ModelStructure points at variables by position in 2.0, by reference in 3.0.
        by_structure_key_[version() == 2 ? position : variable.reference] = description_.variables.size();
        description_.variables.push_back(std::move(variable));

        add_signals(nodes.text("name"), signal, sizes);
        signal.internal = true;
        for (const pugi::xml_node alias : node.children("Alias")) {
            add_signals(alias.attribute("name").value(), signal, sizes);
        }
    }

    std::vector<double> start_values(const VariableNodes& nodes,
                                     const std::vector<std::size_t>& sizes) const {
        std::size_t count = 1;
        for (const std::size_t size : sizes) {
            count = std::min(count * size, most_elements + 1);
        }
        check_room(count);
        std::vector<double> values = number_list(nodes.typed.attribute("start"));
        values.resize(count, values.size() == 1 ? double{values[0]} : 0);
        return values;
    }

    void check_room(std::size_t more_elements) const {
        if (description_.elements.size() + more_elements > most_elements || name_bytes_ > most_name_bytes) {
            bad_description(fmt::format("it describes more than {} numbers, or more than {} MiB of names",
                                        most_elements, most_name_bytes >> 20U));
        }
    }

    ModelSignal signal_of(const VariableNodes& nodes, const FmuVariable& variable) const {
        const std::string_view causality = nodes.text("causality");
        const std::string_view initial = nodes.text("initial");
        const bool settable =
            nodes.text("variability") != "constant" && !array_sizes_.contains(variable.reference);
        ModelSignal signal{.type = value_type_of(variable.type)};
        if (variable.input) {
            signal.role = Role::input;
        } else if (settable && (causality == "parameter" || variable.structural)) {
            signal.role = Role::parameter;
        } else {
            signal.internal = causality != "output";
            signal.has_initial_value = settable && (initial == "exact" || initial == "approx");
        }
        signal.range = declared_range(nodes, signal.type);
        if (signal.role != Role::output) {
            restrict_to_items(nodes, signal);
        }
        return signal;
    }

    void add_signals(std::string_view name, ModelSignal signal, const std::vector<std::size_t>& sizes) {
        const std::vector<double>& start = description_.variables.back().start;
        for (std::size_t index = 0; index < start.size(); ++index) {
            signal.name = std::string(name) + subscript(index, sizes);
            signal.default_value = start[index];
            name_bytes_ += signal.name.size() + signal.choices.size() * sizeof(double);
            check_room(1);
            description_.interface.signals.push_back(signal);
            description_.elements.push_back({description_.variables.size() - 1, index});
        }
    }

    void read_dependencies(pugi::xml_node structure) {
        const auto variable_at = [&](double key) {
            const auto found = std::isnan(key) ? by_structure_key_.end() : by_structure_key_.find(key);
            return found == by_structure_key_.end() ? std::nullopt : std::optional(found->second);
        };
        for (const pugi::xml_node node :
             version() == 2 ? structure.child("Outputs").children("Unknown") : structure.children("Output")) {
            const auto key = optional_number(node.attribute(version() == 2 ? "index" : "valueReference"));
            const auto output = variable_at(key.value_or(-1));
            for (const double dependency : number_list(node.attribute("dependencies"))) {
                const auto source = variable_at(dependency);
                if (output && source && description_.variables[*source].input) {
                    description_.variables[*output].fed_through.push_back(*source);
                }
            }
        }
    }

    pugi::xml_node root_;
    FmuDescription& description_;
    std::unordered_map<std::string_view, pugi::xml_node> types_;
    std::unordered_map<std::uint32_t, pugi::xml_attribute> starts_;
    std::unordered_set<std::uint32_t> array_sizes_;
    std::map<double, std::size_t> by_structure_key_;
    std::size_t name_bytes_ = 0;
};

}  // namespace

void read_fmu_variables(pugi::xml_node root, FmuDescription& description) {
    VariableReader(root, description).read();
}

}  // namespace atest
