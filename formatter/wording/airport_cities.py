"""The cities that the larger airports' identifiers stand for."""

_LISTED = """
ABE Allentown, ABI Abilene, ABQ Albuquerque, ABR Aberdeen, ACT Waco, ACY Atlantic City, AGS Augusta,
ALB Albany, ALO Waterloo, AMA Amarillo, ANC Anchorage, ATL Atlanta, AUS Austin, AVL Asheville, AVP Scranton,
BDL Hartford, BFL Bakersfield, BGM Binghamton, BGR Bangor, BHM Birmingham, BIL Billings, BIS Bismarck,
BNA Nashville, BOI Boise, BOS Boston, BRO Brownsville, BTR Baton Rouge, BTV Burlington, BUF Buffalo,
BWI Baltimore, CAE Columbia, CAR Caribou, CHA Chattanooga, CHS Charleston, CID Cedar Rapids, CLE Cleveland,
CLT Charlotte, CMH Columbus, CON Concord, COS Colorado Springs, COU Columbia, CPR Casper,
CRP Corpus Christi, CRW Charleston, CVG Cincinnati, CYS Cheyenne, DAB Daytona Beach, DAY Dayton,
DBQ Dubuque, DCA Washington, DDC Dodge City, DEN Denver, DFW Dallas Fort Worth, DLH Duluth, DSM Des Moines,
DTW Detroit, ELP El Paso, ERI Erie, EUG Eugene, EVV Evansville, EWR Newark, EYW Key West, FAI Fairbanks,
FAR Fargo, FAT Fresno, FLG Flagstaff, FLL Fort Lauderdale, FMY Fort Myers, FNT Flint, FSD Sioux Falls,
FSM Fort Smith, FWA Fort Wayne, FYV Fayetteville, GEG Spokane, GFK Grand Forks, GJT Grand Junction,
GLD Goodland, GPT Gulfport, GRB Green Bay, GRI Grand Island, GRR Grand Rapids, GSO Greensboro,
GSP Greenville Spartanburg, GTF Great Falls, HLN Helena, HNL Honolulu, HOU Houston, HSV Huntsville,
IAH Houston, ICT Wichita, ILM Wilmington, IND Indianapolis, INL International Falls, JAN Jackson,
JAX Jacksonville, JLN Joplin, JNU Juneau, LAN Lansing, LAS Las Vegas, LAX Los Angeles, LBB Lubbock,
LBF North Platte, LCH Lake Charles, LEX Lexington, LGA New York, LIT Little Rock, LNK Lincoln,
LSE La Crosse, MAF Midland, MCI Kansas City, MCN Macon, MCO Orlando, MDT Harrisburg, MEI Meridian,
MEM Memphis, MFR Medford, MGM Montgomery, MIA Miami, MKE Milwaukee, MLB Melbourne, MLI Moline, MOB Mobile,
MSN Madison, MSO Missoula, MSP Minneapolis, MSY New Orleans, NYC New York, OKC Oklahoma City, OMA Omaha,
ORD Chicago, ORF Norfolk, PAH Paducah, PBI West Palm Beach, PDX Portland, PHL Philadelphia, PHX Phoenix,
PIA Peoria, PIH Pocatello, PIT Pittsburgh, PNS Pensacola, PUB Pueblo, PVD Providence, PWM Portland,
RAP Rapid City, RDU Raleigh Durham, RFD Rockford, RIC Richmond, RNO Reno, ROA Roanoke, ROC Rochester,
RST Rochester, SAC Sacramento, SAN San Diego, SAT San Antonio, SAV Savannah, SBN South Bend, SDF Louisville,
SEA Seattle, SFO San Francisco, SGF Springfield, SHV Shreveport, SJC San Jose, SJT San Angelo, SJU San Juan,
SLC Salt Lake City, SPI Springfield, SPS Wichita Falls, STL Saint Louis, SUX Sioux City, SYR Syracuse,
TLH Tallahassee, TOL Toledo, TOP Topeka, TPA Tampa, TUL Tulsa, TUS Tucson, TVC Traverse City, TYS Knoxville
"""
CITIES = {entry[:3]: entry[4:] for entry in map(str.strip, _LISTED.split(","))}
