"""Writes a CRS site database for a made-up arrangement of Springfield's transmitters."""

TRANSMITTER = """
#
#  ---- Transmitter Number {number} ----
# Num Func ID Slot State Zone and six more, then NoDST
  {number} {function} 1 1 {state} 6 14 15 1 5 25 0 0
  ENG NULL NULL NULL  {station} NULL NULL NULL  NULL NULL NULL NULL  NULL NULL NULL NULL
  {mnemonic}  {call_sign}  162.400  "{site}"  "The Ozarks"
  1 1 1 1 1 225 9 20 30 27
"""
TYPE = """
#MsgType  Title
>{pil}  "A {pil} message" 0 7 0 0 1
   #indicator
    area  MOC077
   #indicator
    SAME  {same}
   #indicator
   default  00.01:00:00  00.00:00:00  0 0 1 1
"""
SUITE = ' {} "{}" 0 0 1970 00.00:00:00\n   #Triggers\n    {}\n'
PASSWORD = "hunter22"


def transmitter(number, mnemonic, call_sign, site, function=1, state=1, station="NULL"):
    return TRANSMITTER.format(**locals())


TYPES = {
    "STATIONID": "NULL",
    "OZKTORAFC": "KSGF KJLN",
    "OZKSVSAFC": "NULL",
    "OZKSVRSGF": "KSGF",
    "OZKSVRWST": "NULL",
    "OZKCEMMO": "KSGF KJLN",
    "OZKCEMKS": "KJLN",
    "OZKHWOALL": "NULL",
}
SITE_DATABASE = "".join(
    (
        "# Written for tests.\n:BLOCK 1:\n  ENG 0\n:BLOCK 2:\n",
        '  "ID1" 0 "This is weather radio # 1,\nfrom the Ozarks.\n"\n:BLOCK 5:\n  1 1FEP 192.0.2.1\n',
        transmitter(1, "KSGF", "WXL46", "Fordland", station="ID1"),
        transmitter(2, "KJLN", "WZ254", "Joplin"),
        transmitter(3, "TEST1", "K123", "Test", state=0),
        transmitter(14, "PB1", "PB1", "Play Back 1", function=2),
        "#    AFOS/AWIPS Configuration\n  1 1 9600\n",
        f"#    ROAMS PORT Configuration\n  1 300 {PASSWORD} KSGF/NWS\n",
        ':BLOCK 8:\n> MOC000 "All" KSGF\n> MOC077 "Greene" KSGF\n> MOC109 "Lawrence" KSGF KJLN\n',
        '> KSC021 "Cherokee" KJLN\n> LMC740 "A lake" TEST1\n',
        ':BLOCK 9:\n> MOZ090 "Greene" MOC077\n:BLOCK 10:\n',
        *(TYPE.format(pil=pil, same=same) for pil, same in TYPES.items()),
        ":BLOCK 11:\n>OZKSVSAFC OZKTORAFC\n#:BLOCK 12:\n:BLOCK 14:\n",
        '>"Civil"\nMessageType OZKCEMMO OZKCEMKS\nSAME NULL\n:BLOCK 15:\n',
        '>"Quiet"\nSTATIONID\nOZKHWOALL\nOZKSVSAFC\n>"Storm east"\nOZKTORAFC\nOZKSVRSGF\ngroup "Civil"\n',
        '>"Storm west"\nOZKSVRWST\nOZKTORAFC\ngroup "Civil"\n>"Empty"\n:BLOCK 16:\n>"East"\n',
        SUITE.format("general", "Quiet", ""),
        SUITE.format("exclusive", "Storm east", 'OZKTORAFC\n    group "Civil"'),
        '>"West"\n',
        SUITE.format("general", "Quiet", ""),
        SUITE.format("high", "Empty", ""),
        SUITE.format("exclusive", "Storm west", "OZKTORAFC OZKSVRWST"),
        ':BLOCK 17:\nKSGF "East"\nKJLN "West"\nPB1 "East"\n:BLOCK 18:\n0 "Power" "On" "Off" KSGF\n',
    )
)
