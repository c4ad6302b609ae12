#@ basecheck baseline 1
#@ case="s1" output="stdout"
energy 1.6
#@ case="s1" output="field.bin" file="moved#s1@field.bin.tst"
