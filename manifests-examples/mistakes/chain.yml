# A get can follow a chain of at most 20 keys.

# chain-too-deep: this one needs 21.
step1: ${step2}
step2: ${step3}
step3: ${step4}
step4: ${step5}
step5: ${step6}
step6: ${step7}
step7: ${step8}
step8: ${step9}
step9: ${step10}
step10: ${step11}
step11: ${step12}
step12: ${step13}
step13: ${step14}
step14: ${step15}
step15: ${step16}
step16: ${step17}
step17: ${step18}
step18: ${step19}
step19: ${step20}
step20: ${step21}
step21: done
