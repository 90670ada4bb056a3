// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_NETWORK_SETTINGS_H
#define OPTICAL_NETWORK_SETTINGS_H

#include "options.h"

#include "ns3/object.h"

#include <map>
#include <memory>

namespace ns3::optical
{

/**
 * The attributes that the command line or the scene's hardware sets, and the objects that a run
 * makes of their classes.
 *
 * A setting has no effect if no such object is made, if each has another value, or if each fails
 * a condition of setting-conditions.cc. The first two need no knowledge of the attribute.
 */
class Settings
{
  public:
    /**
     * Note a value, and begin to watch its class. Unknown attributes are ignored.
     * \param flag as the user wrote it, without the value; it may have several attributes
     * \param path such as "ns3::ImddPhy::Mode"
     */
    void Note(const std::string& flag, const std::string& path, const std::string& value);

    /** Note the user's changes to the hardware, from flags and from the scene. */
    void NoteHardware(const Hardware& hardware);

    /** Note a flag that is known to have no effect. */
    void NoteUnused(const std::string& flag, const std::string& reason);

    /** Call it after the run and before Simulator::Destroy(). It lets the objects go. */
    void WarnOfUnused(const NetworkOptions& options);

    /** \return the objects that have been made of one of the module's classes, or of a subclass */
    const std::vector<Ptr<Object>>& GetObjects(const std::string& type) const;

  private:
    struct Entry
    {
        std::string flag;
        TypeId type;
        TypeId::AttributeInformation attribute;
        std::string value;
        std::shared_ptr<const HardwareSetting> hardware; //!< null for a default of ns-3
    };

    void Watch(TypeId type);
    void NoteParts(const std::string& flag, const std::string& text);
    std::vector<Ptr<Object>> GetTargets(const Entry& entry) const;
    std::string Judge(const Entry& entry, const NetworkOptions& options) const;

    std::vector<Entry> m_entries;
    std::vector<std::pair<std::string, std::string>> m_unused;
    std::map<std::string, std::shared_ptr<std::vector<Ptr<Object>>>> m_objects;
};

/** \return an attribute's value as text, or the type of a part; empty if there is none */
std::string ReadAttribute(const Object& object, const std::string& name);

/** \return why an attribute does nothing in this object; empty if it may do something */
std::string FindUnmetCondition(const std::string& path,
                               const Object& object,
                               const Settings& settings,
                               const NetworkOptions& options);

} // namespace ns3::optical

#endif
