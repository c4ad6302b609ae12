#@ basecheck baseline 1
#@ case="s0" output="stdout"
energy 1.5
#@ case="s0" output="field.bin" file="moved#s0@field.bin.tst"
