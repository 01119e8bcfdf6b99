# Dependencies only: postBuild installs the course. A test keeps this in step with pyproject.toml.
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
      - -c ../constraints.txt
      - anywidget>=0.9.18
      - bleach>=6.1
      - greenlet>=3.1
      - ipykernel>=6.29
      - ipywidgets>=8.1.5
      - joblib>=1.4
      - jupyterlab>=4.3
      - latex2mathml>=3.77
      - matplotlib>=3.9
      - mistune>=3.0
      - nbformat>=5.10
      - numpy>=2.0
      - pillow>=11.0
      - pygments>=2.19
      - tqdm>=4.66
      - voila>=0.5.13,<0.6
      - gymnasium>=1.2
      - notebook>=7.3  # Binder's image has an older one, which refuses our JupyterLab
