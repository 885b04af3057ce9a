name: the text layer shows a greeting and a clock
firmware: hello.s
strict: true
steps:
  - wait: 3.5s
  - { expect-text: [Hello!, "00:00:03"] }
  - { expect-screenshot: hello.png }
