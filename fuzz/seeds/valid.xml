<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<!DOCTYPE a SYSTEM "ext" [<!NOTATION n PUBLIC "-//n"><!ENTITY u SYSTEM "u" NDATA n><!ENTITY % on "INCLUDE"><!ENTITY t "x&#9;&lt;"><?pi x?>
<!ATTLIST b e ENTITIES "u" n NOTATION (n) #IMPLIED r IDREFS #REQUIRED f CDATA #FIXED "&t;">]>
<a i="i"> <b r=" i  i">&t;<![CDATA[]]><c/></b>&e;<!-- c --></a>^<?xml encoding="UTF-8"?><!ENTITY % m "(b+,(c|a)?)*"><![%on;[<!ELEMENT a %m;>]]><![IGNORE[<![x]]>]]>
<!ELEMENT b (#PCDATA|c)*><!ELEMENT c EMPTY><!ATTLIST a i ID #IMPLIED k (x|y) 'x'><!ENTITY e "<c/>">
