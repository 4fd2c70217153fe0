#pragma once

#include <filesystem>
#include <string_view>

/// Writing results so that a kill or a full disk leaves the earlier file whole. All throw InputError.
namespace atest {

/// Whether the content must be on the disk, and so survive a power cut, before it replaces the old.
enum class Durability { synced, cached };

/// The new content of a file, written beside it under a hidden name and removed unless committed.
/// Staging several files before committing any keeps them from the same run when the disk fills up.
class StagedFile {
public:
    StagedFile(std::filesystem::path target, std::string_view content,
               Durability durability = Durability::synced);
    StagedFile(StagedFile&& other) noexcept;
    StagedFile& operator=(StagedFile&&) = delete;
    ~StagedFile();

    void commit();

private:
    std::filesystem::path target_;
    std::filesystem::path staged_;
};

/// Readers see the old content or the new, never a part.
void replace_file(const std::filesystem::path& path, std::string_view content);

/// Creates the folder if need be, proves that it takes files, and clears away what killed runs had staged.
void prepare_output_folder(const std::filesystem::path& folder);

}  // namespace atest
