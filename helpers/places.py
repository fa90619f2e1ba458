"""What people call the places in the UN's tables, beyond the other names in the data set `un_places`."""

# Names for labels, where the UN's own is long or formal. They are the course's, and state no view on any territory.
SHORT_NAMES = {
    "Bolivia (Plurinational State of)": "Bolivia",
    "Bonaire Sint Eustatius and Saba": "Caribbean Netherlands",
    "Brunei Darussalam": "Brunei",
    "China Hong Kong SAR": "Hong Kong",
    "China Macao SAR": "Macao",
    "China Taiwan Province of China": "Taiwan",
    "Dem. People's Republic of Korea": "North Korea",
    "Democratic Republic of the Congo": "DR Congo",
    "Falkland Islands (Malvinas)": "Falklands (Malvinas)",
    "Iran (Islamic Republic of)": "Iran",
    "Kosovo (under UNSC res. 1244)": "Kosovo",
    "Lao People's Democratic Republic": "Laos",
    "Latin America and the Caribbean": "Latin America & Caribbean",
    "Micronesia (Fed. States of)": "Micronesia",
    "Republic of Korea": "South Korea",
    "Republic of Moldova": "Moldova",
    "Russian Federation": "Russia",
    "Saint Martin (French part)": "Saint Martin",
    "Saint Vincent and the Grenadines": "Saint Vincent",
    "Sint Maarten (Dutch part)": "Sint Maarten",
    "State of Palestine": "Palestine",
    "Syrian Arab Republic": "Syria",
    "United Republic of Tanzania": "Tanzania",
    "United States Virgin Islands": "US Virgin Islands",
    "United States of America": "United States",
    "Venezuela (Bolivarian Republic of)": "Venezuela",
    "Wallis and Futuna Islands": "Wallis and Futuna",
}
USUAL_NAMES = {
    "Cape Verde": "Cabo Verde",
    "East Timor": "Timor-Leste",
    "Federated States of Micronesia": "Micronesia (Fed. States of)",
    "Macedonia": "North Macedonia",
    "Swaziland": "Eswatini",
    "US": "United States of America",
} | {short: name for name, short in SHORT_NAMES.items()}


def short_name(place: str) -> str:
    """The name for a label, from the UN's name.

    >>> short_name("United Republic of Tanzania"), short_name("Chile")
    ('Tanzania', 'Chile')
    """
    return SHORT_NAMES.get(place, place)
