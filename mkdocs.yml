site_name: lcgcheck
theme:
  name: material
  font: false # or each page would fetch fonts from elsewhere
hooks: [docs/site/hooks.py]
exclude_docs: /site/
validation:
  anchors: warn
  omitted_files: warn
markdown_extensions:
  - pymdownx.superfences
  - toc: {toc_depth: 3}
extra_css: [styles/site.css]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [build/source]
          options:
            show_root_heading: true
            show_source: false
            show_if_no_docstring: true
            merge_init_into_class: true
            filters: ["!^_"]
            show_signature_annotations: true
            separate_signature: true
nav:
  - index.md
  - Tutorial: tutorial.md
  - glossary.md
  - What you bring:
      - One explanation: one-explanation.md
      - A formula: schemes.md
      - A propagator: propagators.md
      - A solver's explanations: logs.md
      - A solver's whole search: writing-traces.md
      - A FlatZinc solver: flatzinc-solvers.md
      - A proof from Pumpkin: pumpkin.md
      - A MiniZinc model: minizinc.md
  - Reference:
      - failures.md
      - commands.md
      - api.md
      - input.md
      - trace-format.md
      - constraints.md
      - solver.md
      - rules.md
      - fuzzing.md
      - trust.md
  - Results:
      - experiments.md
      - performance.md
      - planted-faults.md
      - solver-faults.md
  - development.md
