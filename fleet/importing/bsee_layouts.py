"""BSEE's files that have no usable headings. Each field is named as in BSEE's downloads that have them."""

from toolkit.tables.layouts import CutHeadings, FixedWidth, Headless, Layout


def _widths(fields: str) -> dict[str, int]:
    """The width of each field, from words such as "AREA_CODE:2". One with no number is a single letter."""
    return {name: int(width or 1) for name, _, width in (word.partition(":") for word in fields.split())}


_DATE = r"(?:\d\d-[A-Za-z]{3}-\d{4}| {11})"
_COMPLEX, _AREA_AND_BLOCK = r"[ \d]{7}\d", r"(?:[A-Z]{2}[A-Z \d]{5}\w| {8})"

LOCATIONS = FixedWidth(
    "BSEE’s platform locations (platloc.dat)",
    _widths(
        "DISTRICT_CODE:3 COMPLEX_ID_NUM:8 STRUCTURE_NUMBER:3 AREA_CODE:2 BLOCK_NUMBER:6 STRUCTURE_NAME:15 "
        "SURF_N_S_DIST:6 SURF_N_S_CODE SURF_E_W_DIST:6 SURF_E_W_CODE PTFRM_X_LOCATION:17 "
        "PTFRM_Y_LOCATION:17  LONGITUDE:14 LATITUDE:13"
    ),
    rf"[ \d]{{3}}{_COMPLEX}[ \d]{{2}}\d{_AREA_AND_BLOCK}.{{15}}"
    r"[ \d.-]{6}[NSEW ][ \d.-]{6}[NSEW ][ \d.-]{34}(?:[ \d.-]{13}\d[ \d.-]{12}\d| {27})",
)
STRUCTURES = FixedWidth(
    "BSEE’s platform structures (platstru.dat)",
    _widths(
        "AREA_CODE:2 BLOCK_NUMBER:6 COMPLEX_ID_NUM:8 DECK_COUNT:2 SURF_E_W_CODE INSTALL_DATE:11 "
        "LAST_REV_DATE:11  MAJ_STRUC_FLAG SURF_N_S_CODE REMOVAL_DATE:11 SLANT_SLOT_COUNT:3 SLOT_COUNT:3 "
        "SLOT_DRILL_COUNT:3  SATELLITE_COMPLETION_COUNT:3 STRUCTURE_NAME:15 STRUCTURE_NUMBER:3 "
        "STRUC_TYPE_CODE:5 SURF_E_W_DIST:6  SURF_N_S_DIST:6 UNDERWATER_COMPLETION_COUNT:3 AUTHORITY_TYPE:16 "
        "AUTHORITY_NUMBER:8 AUTHORITY_STATUS:20"
    ),
    rf"{_AREA_AND_BLOCK}{_COMPLEX}[ \d]{{2}}[NSEW ]{_DATE}{_DATE}[YN ][NSEW ]{_DATE}"
    r"[ \d]{12}.{15}[ \d]{2}\d[A-Z ]{5}",
)
MASTER = FixedWidth(
    "BSEE’s platform master (platmast.dat)",
    _widths(
        "COMPLEX_ID_NUM:8 ABANDON_FLAG ALLOC_MTR_FLAG ATTENDED_8_HR_FL CONDN_PROD_FLAG "
        "DISTANCE_TO_SHORE_NMI:4  DRILLING_FLAG FIRED_VESSEL_FL GAS_PROD_FLAG GAS_FLARING_FLAG "
        "MMS_COMPANY_NUM:5 MANNED_24_HR_FL  MAJ_CMPLX_FLAG LEASE_NUMBER:7 LAST_REV_DATE:11 LACT_MTR_FLAG "
        "INJECTION_CODE HELIPORT_FLAG WORKOVER_FLAG  WATER_PROD_FLAG WATER_DEPTH:5 TANK_GAUGE_FLAG "
        "SUL_PROD_FLAG SUBDISTRICT_CODE:2 STORE_TANK_FLAG RIG_COUNT:2  QTR_TYPE PROD_EQMT_FLAG "
        "PRODUCTION_FLAG POWER_SOURCE_TYPE POWER_GEN_FLAG OIL_PROD_FLAG GAS_SALE_MTR_FL  FIELD_NAME_CODE:8 "
        "DISTRICT_CODE:3 CRANE_COUNT:2 COMPRESSOR_FLAG COMGL_PROD_FLAG BED_COUNT:3 AREA_CODE:2 "
        "BLOCK_NUMBER:6 METER_PROVER_FLAG"
    ),
    rf"{_COMPLEX}[A-Z ]{{4}}[ \d]{{4}}[A-Z ]{{4}}[ \d]{{5}}[A-Z ]{{2}}.{{7}}{_DATE}"
    rf"[A-Z ]{{5}}[ \d]{{5}}.{{29}}[ \d]{{3}}{_AREA_AND_BLOCK}",
)
PRODUCTION = Headless(
    "BSEE’s monthly production (OGOR-A)",
    (
        *("LEASE_NUMBER", "COMPLETION_NAME", "PRODUCTION_DATE", "DAYS_ON_PROD", "PRODUCT_CODE"),
        *("MON_O_PROD_VOL", "MON_G_PROD_VOL", "MON_WTR_PROD_VOL", "API_WELL_NUMBER", "WELL_STAT_CD"),
        *("AREA_CODE_BLOCK_NUM", "OPERATOR_NUM", "SORT_NAME", "FIELD_NAME_CODE", "INJECTION_VOLUME"),
        *("PROD_INTERVAL_CD", "FIRST_PROD_DATE", "UNIT_AGT_NUMBER", "UNIT_ALOC_SUFFIX"),
    ),
    r"[A-Z]?\d+\|[^|]*\|(?:19|20)\d\d[01]\d\|\d{1,2}\|[A-Z]?\|(?:-?\d*\|){3}\d{12}\|",
)
SHAPEFILE = CutHeadings(
    {
        "STRUCTURE_": "STRUCTURE_NUMBER",
        "COMPLEX_ID": "COMPLEX_ID_NUM",
        "STRUCTURE1": "STRUCTURE_NAME",
        "INSTALL_DA": "INSTALL_DATE",
        "REMOVAL_DA": "REMOVAL_DATE",
    }
)
LAYOUTS: tuple[Layout, ...] = (LOCATIONS, STRUCTURES, MASTER, PRODUCTION, SHAPEFILE)
