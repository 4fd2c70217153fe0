#pragma once

#include <dlfcn.h>

#include <filesystem>
#include <memory>
#include <string>

#include "model/backend.hpp"

namespace atest {

class SharedLibrary {
public:
    /// A relative path is never looked for among the system's libraries.
    explicit SharedLibrary(const std::filesystem::path& path)
        : handle_(dlopen(std::filesystem::absolute(path).c_str(), RTLD_NOW | RTLD_LOCAL), dlclose) {
        if (!handle_) {
            throw ModelFailure(dlerror());
        }
    }

    /// Null if there is no such symbol.
    template <class Function>
    Function* find(const std::string& name) const {
        return reinterpret_cast<Function*>(dlsym(handle_.get(), name.c_str()));
    }

private:
    std::unique_ptr<void, int (*)(void*)> handle_;
};

}  // namespace atest
