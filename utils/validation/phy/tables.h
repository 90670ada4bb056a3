// SPDX-License-Identifier: GPL-2.0-only

#ifndef VALIDATION_PHY_TABLES_H
#define VALIDATION_PHY_TABLES_H

// The parts of validate-phy that print the manual's tables.

/** The noise that every mode bears, behind real front ends. */
void PrintModes();

/** The same with the LED's curves, dimming, saturation and channel estimation. */
void PrintHardware();

/** Packet errors where clipping sets the floor. */
void PrintFloors();

/** The SNRs of a published 802.11a link, on the gains in steps of 1 ns from standard input. */
void PrintPublished();

#endif
