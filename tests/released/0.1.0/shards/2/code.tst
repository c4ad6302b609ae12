#@ basecheck baseline 1
#@ case="body/still" output="x"
0.5
#@ case="body/moving" output="x"
1.6
