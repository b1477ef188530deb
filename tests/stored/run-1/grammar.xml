<?xml version="1.0" encoding="UTF-8"?>
<grammar version="1" sentences="3" words="5">
  <settings granularity="coarse" tagset="penn" keep="" drop-empty="false" types="constituency obligation uniqueness requirement linearity adjacency exclusion head dependency" min-support="1" min-confidence="0.6" min-rule-count="1"/>
  <head category="NP" side="right" values="NN NNS NNP NNPS POS"/>
  <head category="NP" side="right" values="NML NX"/>
  <head category="NP" side="right" values="JJR"/>
  <head category="NP" side="left" values="NP"/>
  <head category="NP" side="right" values="$ ADJP"/>
  <head category="NP" side="right" values="CD"/>
  <head category="NP" side="right" values="JJ JJS RB QP"/>
  <head category="NP" side="right" values="PRP EX DT FW SYM VBG"/>
  <head category="NP" side="right" values="-NONE-"/>
  <head category="S" side="left" values="VP"/>
  <head category="S" side="left" values="S"/>
  <head category="S" side="left" values="SBAR"/>
  <head category="S" side="left" values="ADJP"/>
  <head category="S" side="left" values="UCP"/>
  <head category="S" side="left" values="NP"/>
  <head category="VP" side="left" values="TO"/>
  <head category="VP" side="left" values="VBD VBN MD VBZ VB VBG VBP"/>
  <head category="VP" side="left" values="VP"/>
  <head category="VP" side="left" values="ADJP"/>
  <head category="VP" side="left" values="NN NNS"/>
  <head category="VP" side="left" values="NP"/>
  <root category="S" count="3"/>
  <tag category="-NONE-" count="1"/>
  <tag category="NN" count="2"/>
  <tag category="VB" count="1"/>
  <tag category="VBZ" count="2"/>
  <category name="NP" phrases="3">
    <property type="constituency" values="-NONE- NN" support="3" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="NN" support="3" exceptions="1" confidence="0.666667" weight="0.444444"/>
    <property type="uniqueness" a="-NONE-" support="1" exceptions="0" confidence="1" weight="0.333333"/>
    <property type="uniqueness" a="NN" support="2" exceptions="0" confidence="1" weight="0.666667"/>
    <property type="exclusion" a="-NONE-" b="NN" support="1" exceptions="0" confidence="1" weight="0.333333"/>
    <property type="head" values="NN" support="3" exceptions="1" confidence="0.666667" weight="0.444444"/>
    <production children="NN" count="2" probability="0.666667"/>
    <production children="-NONE-" count="1" probability="0.333333"/>
  </category>
  <category name="S" phrases="3">
    <property type="constituency" values="NP VP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="NP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="VP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="NP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="VP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property type="requirement" a="NP" b="VP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property type="requirement" a="VP" b="NP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property type="linearity" a="NP" b="VP" support="3" exceptions="1" confidence="0.666667" weight="0.444444"/>
    <property type="adjacency" a="NP" b="VP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property type="head" values="VP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property type="dependency" a="NP" b="VP" support="3" exceptions="0" confidence="1" weight="1"/>
    <production children="NP VP" count="2" probability="0.666667"/>
    <production children="VP NP" count="1" probability="0.333333"/>
  </category>
  <category name="VP" phrases="3">
    <property type="constituency" values="VB VBZ" support="3" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="VBZ" support="3" exceptions="1" confidence="0.666667" weight="0.444444"/>
    <property type="uniqueness" a="VB" support="1" exceptions="0" confidence="1" weight="0.333333"/>
    <property type="uniqueness" a="VBZ" support="2" exceptions="0" confidence="1" weight="0.666667"/>
    <property type="exclusion" a="VB" b="VBZ" support="1" exceptions="0" confidence="1" weight="0.333333"/>
    <property type="head" values="VBZ" support="3" exceptions="1" confidence="0.666667" weight="0.444444"/>
    <production children="VBZ" count="2" probability="0.666667"/>
    <production children="VB" count="1" probability="0.333333"/>
  </category>
</grammar>
