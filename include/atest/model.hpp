// Turns a C++17 class into a model that atest can load:
//
//     struct Tank {
//         static constexpr std::array inputs{"valve"};
//         static constexpr std::array outputs{"level"};
//         static constexpr std::array parameters{atest::Parameter{"area", 2.0}};
//         double gain, level = 0;
//
//         explicit Tank(const atest::Setup& setup) : gain(setup.period() / setup["area"]) {}
//         std::array<double, 1> step(double valve) { return {std::exchange(level, level + gain * valve)}; }
//     };
//     ATEST_MODEL(Tank)
//
// `step` takes one number for each input, returns the outputs of the same time, and advances one period.
// `inputs`, `parameters` and the constructor are optional. A snapshot is a copy of the object; without a
// copy constructor, prefixes are simulated again. An exception ends the simulation with its message.
#ifndef ATEST_MODEL_HPP
#define ATEST_MODEL_HPP

#include <array>
#include <cstddef>
#include <exception>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "model.h"

namespace atest {
inline namespace v1 {

struct Parameter {
    const char* name;
    double default_value;
};

/// What a run starts from. It is valid only during the model's constructor.
class Setup {
public:
    Setup(double period, const char* const* names, const double* values)
        : period_(period), names_(names), values_(values) {}

    /// The time between two steps, in seconds.
    double period() const { return period_; }

    /// The value of a parameter in this run.
    double operator[](std::string_view name) const {
        for (std::size_t i = 0; names_[i] != nullptr; ++i) {
            if (name == names_[i]) {
                return values_[i];
            }
        }
        throw std::invalid_argument("'" + std::string(name) + "' is not in the model's list of parameters");
    }

private:
    double period_;
    const char* const* names_;
    const double* values_;
};

namespace detail {

template <class M, class = void>
inline constexpr std::array<const char*, 0> inputs_of{};
template <class M>
inline constexpr auto inputs_of<M, std::void_t<decltype(M::inputs)>> = M::inputs;

template <class M, class = void>
inline constexpr std::array<Parameter, 0> parameters_of{};
template <class M>
inline constexpr auto parameters_of<M, std::void_t<decltype(M::parameters)>> = M::parameters;

/// One field of every item, followed by the zero that ends a C list.
template <class Items, class Field>
constexpr auto c_list(const Items& items, Field field) {
    std::array<decltype(field(items[0])), std::tuple_size_v<Items> + 1> list{};
    for (std::size_t i = 0; i != items.size(); ++i) {
        list[i] = field(items[i]);
    }
    return list;
}

template <class M>
class Wrapper {
public:
    static const atest_model* table() {
        static const atest_model model{input_names.data(),
                                       output_names.data(),
                                       parameter_names.data(),
                                       defaults.data(),
                                       create,
                                       step,
                                       clone_if_copyable(),
                                       destroy,
                                       last_error};
        return &model;
    }

private:
    static constexpr auto input_names = c_list(inputs_of<M>, [](const char* name) { return name; });
    static constexpr auto output_names = c_list(M::outputs, [](const char* name) { return name; });
    static constexpr auto parameter_names = c_list(parameters_of<M>, [](Parameter p) { return p.name; });
    static constexpr auto defaults = c_list(parameters_of<M>, [](Parameter p) { return p.default_value; });

    static std::string& error() {
        thread_local std::string message;
        return message;
    }

    static const char* last_error() { return error().c_str(); }

    /// No exception may cross the C interface.
    template <class Result, class Action>
    static Result guarded(Result on_failure, Action action) {
        try {
            return action();
        } catch (const std::exception& exception) {
            error() = exception.what();
        } catch (...) {
            error() = "an exception that is no std::exception";
        }
        return on_failure;
    }

    static void* create(double period, const double* parameters) {
        return guarded<void*>(nullptr, [&] {
            if constexpr (std::is_constructible_v<M, const Setup&>) {
                return new M(Setup(period, parameter_names.data(), parameters));
            } else {
                return new M();
            }
        });
    }

    template <std::size_t... Index>
    static auto call_step(M& model, [[maybe_unused]] const double* inputs, std::index_sequence<Index...>) {
        return model.step(inputs[Index]...);
    }

    static int step(void* run, const double* inputs, double* outputs) {
        return guarded(1, [&] {
            const auto values =
                call_step(*static_cast<M*>(run), inputs, std::make_index_sequence<inputs_of<M>.size()>());
            static_assert(std::tuple_size_v<decltype(values)> == M::outputs.size(),
                          "step must return a std::array with one value for each output");
            for (std::size_t i = 0; i != values.size(); ++i) {
                outputs[i] = values[i];
            }
            return 0;
        });
    }

    static decltype(atest_model::clone) clone_if_copyable() {
        if constexpr (std::is_copy_constructible_v<M>) {
            return [](const void* run) {
                return guarded<void*>(nullptr, [&] { return new M(*static_cast<const M*>(run)); });
            };
        } else {
            return nullptr;
        }
    }

    static void destroy(void* run) { delete static_cast<M*>(run); }
};

}  // namespace detail
}  // namespace v1
}  // namespace atest

/// Exports a class as the model of this shared library.
#define ATEST_MODEL(...)                                         \
    extern "C" const atest_model* atest_model_v1(void) {         \
        return atest::v1::detail::Wrapper<__VA_ARGS__>::table(); \
    }

#endif
