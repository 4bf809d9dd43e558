"""The sources of products: the inbox, api.weather.gov, NWWS-OI and IPAWS. `nwrweb feeds` runs them."""
