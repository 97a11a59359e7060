version: "2"

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - depguard
    - errorlint
    - gocritic
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
    - wastedassign
  settings:
    depguard: # the floors of docs/architecture.md: an import may only run downward
      rules:
        system:
          files: ["**/internal/system/**"]
          list-mode: lax
          allow: [github.com/annotate/annotate/internal/system]
          deny: [{pkg: github.com/annotate/annotate, desc: system stands on nothing of ours}]
        file:
          files: ["**/internal/file/**"]
          list-mode: lax
          allow: [github.com/annotate/annotate/internal/system, github.com/annotate/annotate/internal/file]
          deny: [{pkg: github.com/annotate/annotate, desc: file stands on system alone}]
        engine:
          files: ["**/accel/**", "**/decode/**", "**/model/**", "**/train/**", "**/internal/hsmm/**", "**/internal/report/*.go"]
          deny:
            - {pkg: github.com/annotate/annotate/gene, desc: the engine knows no biology}
            - {pkg: github.com/annotate/annotate/chromatin, desc: the engine knows no biology}
        library:
          files: ["$all", "!$test", "!**/cmd/**", "!**/bench/**", "!**/internal/job/**"]
          deny: [{pkg: github.com/annotate/annotate/internal/job, desc: only commands and other jobs stand on a job}]
    errcheck:
      exclude-functions:
        # A bufio.Writer remembers its first error, and Flush returns it.
        - (*bufio.Writer).Write
        - (*bufio.Writer).WriteByte
        - (*bufio.Writer).WriteString
        - fmt.Fprintf(*bufio.Writer)
        - fmt.Fprintln(*bufio.Writer)
    nolintlint:
      require-explanation: true
      require-specific: true

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
