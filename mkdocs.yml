# Built by docs/build-site.
site_name: buffered_contours
site_description: Classical and buffered environmental contours
site_dir: build-site
use_directory_urls: false
strict: true
exclude_docs: |
  /*
  !/*.md
  !/figures/
  !/assets/
  !/search/
  !/source/
  !/cpp/
hooks: [docs/site_hooks.py]
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
extra_css: [assets/site.css]
not_in_nav: /source/
theme:
  name: material
  font: false
  features: [navigation.sections, content.code.copy]
markdown_extensions:
  - toc: {permalink: true}
  - pymdownx.superfences
  - pymdownx.arithmatex: {generic: true}
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options: {show_source: false, show_bases: false, inherited_members: true, show_root_heading: false, show_root_toc_entry: false, docstring_style: null}
nav:
  - Home: index.md
  - Learn: [install.md, guide.md, theory.md, glossary.md]
  - Do a study: [records.md, extremes.md, fitting.md, design_basis.md, simulator.md, reliability.md, distributions.md]
  - Look up:
      - tool.md
      - python.md
      - library.md
      - diagnostics.md
      - Python reference: python_reference.md
      - C++ reference: cpp/index.html
  - Judge it: [accuracy.md, performance.md, CHANGELOG.md]
  - Work on it: [CONTRIBUTING.md, development.md]
