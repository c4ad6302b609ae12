ran in <workdir>
