// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_LED_TABLE_H
#define IMDD_LED_TABLE_H

#include "../../scene/files/number-table.h"
#include "transfer-curve.h"

namespace ns3::imdd
{

/** An LED's measured light against its current. */
struct LedTable
{
    /**
     * \param table columns of current and light, whose header gives the units
     * \throws optical::Error that names the file, the place and the cure
     */
    explicit LedTable(const optical::NumberTable& table);

    TransferCurve curve;  //!< of the current in A
    bool inWatts = false; //!< if not, only the curve's shape is known
};

} // namespace ns3::imdd

#endif
