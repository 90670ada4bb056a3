// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_JSON_OUTPUT_H
#define OPTICAL_JSON_OUTPUT_H

#include "output.h"

#include <functional>
#include <nlohmann/json.hpp>

namespace ns3::optical
{

using Json = nlohmann::ordered_json;

/** Lets a Json hold a Cell; nothing becomes null. The library looks for this name. */
void to_json(Json& json, const Cell& cell);

/** A list whose elements are made one at a time, since all at once could fill the memory. */
struct JsonList
{
    std::string key;
    size_t size;
    std::function<Json(size_t index)> make;
};

/**
 * Print one object to standard output: the members of `head`, and then the lists.
 * Json::dump() gives either one line or a line for each number. Here each member, and each object
 * in a list, has a line, and numbers are written as in CSV.
 */
void PrintJson(const Json& head, const std::vector<JsonList>& lists);

} // namespace ns3::optical

#endif
