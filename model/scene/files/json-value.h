// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_JSON_VALUE_H
#define OPTICAL_JSON_VALUE_H

#include <string>
#include <vector>

namespace ns3::optical
{

/** A value of a JSON file, with its line. Members keep their order and their duplicates. */
struct JsonValue
{
    enum Kind
    {
        NONE,
        BOOLEAN,
        NUMBER,
        STRING,
        LIST,
        OBJECT
    };

    Kind kind = NONE;
    unsigned line = 0;
    double number = 0;
    std::string key; //!< if it is a member of an object
    std::string text;
    std::vector<JsonValue> items;
};

/** Parse UTF-8 JSON, which may have comments and trailing commas. \throws Error with the line */
JsonValue ParseJson(std::string text, const std::string& file);

} // namespace ns3::optical

#endif
