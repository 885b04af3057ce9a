name: the console shows and changes settings
firmware: ../tv.s
strict: true
steps:
  - { expect-serial: "MN102 TV service console\r\n> ", within: 50ms }
  - send: "help\r\n"
  - { expect-serial: "help\r\nstatus, settings, set NAME VALUE, defaults, power, hang\r\n> ", within: 50ms }
  - send: "set tint 7\nset  channel 13 \r"
  - { expect-serial: "ok\r\n> set  channel 13 \r\nok", within: 50ms }
  - { expect-device: video-processor, at: 3, bytes: "07" }
  - { expect-device: tuner, bytes: 10 10 8E 90 }
  - send: "settings\rsettings\rsettings\r" # more than its buffer holds
  - { expect-serial: "volume 20\r\nchannel 13\r\ncaption 1\r\n", within: 50ms }
  - { expect-serial: "balance 32\r\n> settings", within: 0.2s }
  - { expect-serial: "balance 32\r\n> settings", within: 0.2s }
  - { expect-serial: "tint 7\r\nsharpness 24\r\ninput 0\r\nbass 32\r\ntreble 32\r\nbalance 32\r\n> ", within: 0.2s }
  - send: "defaults\r"
  - { expect-device: video-processor, at: 3, bytes: "20", within: 10ms }
---
name: the console refuses what it does not understand, and lets mistakes be corrected
firmware: ../tv.s
strict: true
steps:
  - wait: 50ms
  - send: "reboot\r"
  - { expect-serial: unknown command, within: 50ms }
  - send: "set loudness 3\r"
  - { expect-serial: unknown setting, within: 50ms }
  - send: "set volume 64\rset volume\r"
  - { expect-serial: "bad value\r\n> set volume\r\nbad value", within: 50ms }
  - send: "set volume 1x\rset volume 65556\r"
  - { expect-serial: "bad value\r\n> set volume 65556\r\nbad value", within: 50ms }
  - send: "this line is far longer than the thirty-one letters that fit\r"
  - { expect-serial: "this line is far longer than th\r\nunknown command", within: 50ms }
  - send: "powr\ber\r"
  - { expect-led: standby, lit: true, within: 0.1s }
  - send: "status\r"
  - { expect-serial: "on 0\r\n", within: 50ms }
