"""Warnings of the usual length and layout, for tests and benchmarks of the queue."""

from formatter.same_events import SAME_EVENTS

SHELTER = "For your protection move to an interior room on the lowest floor of a building."


def storm_text(nnn):
    name = SAME_EVENTS[nnn].name
    return "\n\n".join(
        (
            f"The National Weather Service in Springfield has issued a {name} for, Northern Greene County, "
            "Southern Polk County, Eastern Dade County, until 2:15 PM CDT.",
            "At 1:29 PM CDT, severe thunderstorms were located along a line extending from 6 miles north of "
            "Stockton to near Greenfield to 8 miles west of Miller, moving east at 50 miles per hour.",
            "Expected hazards include 70 miles per hour wind gusts and quarter size hail.",
            "This is a radar indicated threat.",
            "Hail damage to vehicles is expected. Expect wind damage to roofs, siding, and trees.",
            "Locations impacted include, Springfield, Bolivar, Willard, Ash Grove, Fair Grove, Walnut Grove, "
            "Pleasant Hope, Morrisville, Fair Play, Everton, Dadeville, Aldrich, Brighton and Bois D'Arc.",
            "This includes Interstate 44 between mile markers 66 and 92.",
            SHELTER,
            "Torrential rainfall is occurring with these storms, and may lead to flash flooding.",
            f"Repeating, a {name} has been issued until 2:15 PM CDT for the following counties, in Missouri, "
            "Dade, Greene and Polk.",
        )
    )
