# Format 1, as the first release read it. Every later release must read it the same, so never edit this file.
format: 1

office:
  id: SGF
  name: Springfield
  icao: KSGF
  node: STL
  time_zone: America/Chicago
  write_follow: false
  overdue_minutes: 5
  retention_days: 45
  plays: true
  english_voice: espeak-ng
  spanish_voice: ''
  purge_limit_minutes: 720
  weekly_test: true
  weekly_test_day: 3
  weekly_test_time: '10:30:00'
  monthly_test_week: 1
  latitude: 37.2371
  longitude: -93.4033
  alarm_miles: 100
  alert_miles: 200

transmitters:
- label: BRA
  site: Branson
  call_sign: KZZ43
  frequency: '162.550'
  latitude: 36.7159
  longitude: -93.3676
  enabled: true
  language: ENG
  time_zones: [America/Chicago]
  core: [MOC209, MOC213]
  fringe: [ARC009]
  forecast_zones: [MOZ104]
  summary:
    enabled: true
    threshold: 2
    replaces_messages: true
    nnn: SUM
    lead_in: Here is what is in force.
    periodicity_minutes: 10
  voice: espeak-ng
  identification: This is Branson.
  icecast_url: http://127.0.0.1:8000/branson.mp3
  overrides:
    TO.W:
      lead_in: Attention, Branson.
      blackout_start: null
      blackout_end: null
- label: '007'
  site: Cañón
  language: SPA

products:
  HWO:
    name: Hazardous Weather Outlook
    nnn: HWO
    follow_up_nnn: HWO
  TO.W:
    name: Tornado Warning
    nnn: TOR
    follow_up_nnn: SVS
    enabled: true
    automatic: true
    language: ENG
    lead_in: Take cover.
    trailer: Stay tuned.
    area_list: true
    issue_time: true
    headlines: false
    overview: true
    calls_to_action: false
    supplement: true
    repeat_line: true
    time_zone: false
    synopsis: false
    sections: [WHAT]
    area_names:
      MOC213: Branson and around
    timed_call: Go below ground.
    timed_call_minutes: 5
    in_summary: true
    takes_uncoded: false
    is_forecast: true
    substitutions:
      MOC043: [MOC209, MOC213]
    ignore_vtec: false
    core:
      alert: [NEW, EXA]
      same: [CON]
      interrupt: [NEW]
    fringe:
      alert: []
      same: [NEW]
      interrupt: []
    raise_tones_on: [TORNADO EMERGENCY]
    blackout_start: '23:00:00'
    blackout_end: '05:30:00'
    tone_after_blackout: true
    tone_box:
      south: 30.0
      west: -95.5
      north: 40.0
      east: -90.0
    storage: A
    save: true
    confirm: true
    periodicity_minutes: 3
    default_minutes: 45
    always_default_expiry: true
    use_mrd: false
    stands_alone: true

suites:
- name: General
  category: General
  position: 0
  members: [SUM, HWO]
  triggers: []
  replacements: []
  manual_only: false
  left_out: []
- name: Storm
  category: Exclusive
  position: 1
  members: [TOR, SVS]
  triggers: [SVS, TOR]
  replacements: [[SVS, TOR]]
  manual_only: false
  left_out: ['007']

words:
- text: 'NO'
  replacement: north
  is_pattern: false
  language: ENG
- text: MM (\d+)
  replacement: mile marker \1
  is_pattern: true
  language: ENG

pronunciations:
- written: Nevada
  spoken: nuh-VAY-duh
  language: ENG

area_names:
  MOZ104: the lakes area

area_corrections:
- code: MOZ200
  name: Table Rock
  kind: zone
  offices: [SGF]
  time_zone: America/Chicago
  counties: [MOC209]
  current: true
