name: ufpviz
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - anywidget>=0.9
  - highspy>=1.11
  - ipywidgets>=8.1
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - nbclient>=0.10
  - nbconvert>=7.16
  - networkx>=3.4
  - numpy>=1.26
  - pillow>=10.1
  - plotly>=6.0
  - tqdm>=4.66
  - pip
  - pip:
      - --editable .
